using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Decides which variables are categories, and finds the levels that they have in the kept rows.</summary>
/// <param name="filter">The table and its kept rows.</param>
/// <param name="keepsAll">Whether every row is kept.</param>
/// <param name="references">The reference levels that the options ask for, by column.</param>
/// <param name="binder">What the formula's calls have learned.</param>
internal sealed class LevelSurvey(RowFilter filter, bool keepsAll, IReadOnlyDictionary<string, string> references, Binder binder)
{
    private readonly Table table = filter.Table;
    private readonly HashSet<string> unusedReferences = [.. references.Keys];

    public RowFilter Filter => filter;

    public Binder Binder => binder;

    /// <summary>A reader for each category that is a plain column.</summary>
    public Dictionary<Variable, LevelReader> Readers { get; } = [];

    public List<Warning> Warnings { get; } = [];

    /// <summary>A sentence that offers the nearest level, or lists the first ones.</summary>
    public static string Advice(string level, Category category) =>
        category.Kind == LevelKind.Text ? NameAdvice.For(level, category.Names, "Its levels are") : $"Its levels are {NameAdvice.List(category.Names)}.";

    /// <summary>Checks that the columns which a variable reads as numbers have nothing else.</summary>
    public static void RequireNumbers(Table table, Variable variable)
    {
        foreach (Input input in variable.Expression.Inputs.Where(input => input.Texts is null))
        {
            table.Column(input.Column).RequireNumbers();
        }
    }

    /// <summary>The variable, with its levels if it is a category.</summary>
    public Variable Resolve(Node node)
    {
        var variable = new Variable(node, binder);
        Column? column = variable.PlainColumn is { } name ? table.Column(name) : null;
        if (column is not null && (variable.IsDeclaredCategory || column.Kind is ColumnKind.Text or ColumnKind.Logical))
        {
            return OfColumn(variable, column);
        }

        RequireNumbers(table, variable);
        Warnings.AddRange(variable.Expression.Inputs.SelectMany(input => input.Texts?.Length > 1 ? input.Texts : [], Unmatched).OfType<Warning>());
        return ExpressionRules.IsLogical(variable.Source) ? Ordered(variable, Category.Truths)
            : variable.IsDeclaredCategory ? Ordered(variable, ComputedLevels(variable))
            : variable;
    }

    /// <summary>The levels that a column has in the kept rows.</summary>
    public Category Present(Column column, Levels levels) => new(
        column.Kind == ColumnKind.Logical ? LevelKind.Logical : levels.Values.IsEmpty ? LevelKind.Text : LevelKind.Number,
        Present(levels).Select(level => levels.Names[level]));

    /// <summary>A column of identifiers, numbered without gaps over the kept rows.</summary>
    public LevelReader Identifiers(Column column)
    {
        Levels levels = column.Levels(int.MaxValue);
        Note(MergedCodes.Of(column));
        var numbers = new int[levels.Names.Length];
        foreach ((int number, int level) in Present(levels).Index())
        {
            numbers[level] = number;
        }

        return new SurveyedLevels(levels, numbers);
    }

    /// <summary>Refuses a reference level that no variable took, since the user would believe that it applied.</summary>
    public void RequireReferencesUsed()
    {
        if (unusedReferences.Order(StringComparer.Ordinal).FirstOrDefault() is { } name)
        {
            throw new BadInputException(
                $"A reference level is given for {SafeText.Quote(name)}, which is not a category in the formula or has relevel() there. "
                + "Correct the name, put a column of numbers inside factor(), or remove the entry.");
        }
    }

    /// <summary>A mistyped text in a list would change the model without a trace.</summary>
    private Warning? Unmatched(Input input, string text) => table.Column(input.Column).Ask(new HasText(Words.Compose(text))).Contains(true)
        ? null
        : Warning.Create("unmatched-text", $"The formula compares {SafeText.Name(input.Column)} with {SafeText.Quote(text)}, which no row has. Check its spelling.");

    /// <summary>The levels in the order that factor() lists them. Listed ones that no row has are left out.</summary>
    private Category AsListed(Variable variable, Category category, string[] listed)
    {
        int[] order = [.. listed.Select(level => category.Find(Words.Compose(level))).Where(level => level >= 0).Distinct()];
        return Enumerable.Range(0, category.Count).Except(order).Select(level => category.Names[level]).ToArray() is { Length: > 0 } unlisted
            ? throw new BadInputException(
                $"{table.Name}: {SafeText.Name(variable.Source.ToString())} has {NameAdvice.List(unlisted)}, which factor() does not list. List every level, or correct the data.")
            : new(category.Kind, order.Select(level => category.Names[level]));
    }

    private void Note(Warning? warning) => Warnings.AddRange(warning is null ? [] : [warning]);

    private Variable OfColumn(Variable bare, Column column)
    {
        if (column.Kind == ColumnKind.Numeric)
        {
            column.RequireNumbers();
        }

        Levels levels = column.Levels(Category.MostLevels);
        Category category = Present(column, levels);
        if (category.Kind == LevelKind.Text)
        {
            Warnings.AddRange(LevelWarnings.Of(column, [.. category.Names]).Where(warning => !bare.IsDeclaredCategory || warning.Code == "level-case"));
        }

        Note(MergedCodes.Of(column));
        if (bare is { Reference: null, DeclaredLevels: null } && !references.ContainsKey(bare.PlainColumn!) && !references.ContainsKey(bare.Label))
        {
            Note(LevelWarnings.DeclaredOrder(column, category.Names));
        }

        Variable variable = Ordered(bare, category);
        int[] codes = [.. levels.Names.Select(level => variable.Category!.Find(level))];
        Readers[variable] = new SurveyedLevels(levels, codes);
        return variable;
    }

    private Variable Ordered(Variable variable, Category category)
    {
        category = variable.DeclaredLevels is { } listed ? AsListed(variable, category, listed) : category;
        string key = variable.PlainColumn is { } column && references.ContainsKey(column) ? column : variable.Label;
        string? wanted = variable.Reference;
        if (wanted is null && references.TryGetValue(key, out wanted))
        {
            unusedReferences.Remove(key);
        }

        int level = wanted is null ? 0 : category.Find(Words.Compose(wanted));
        return level >= 0
            ? variable.With(level == 0 ? category : category.WithReference(level))
            : throw new BadInputException(
                $"{table.Name}: {SafeText.Name(variable.Source.ToString())} has no level {SafeText.Quote(wanted!)} in the rows that the model uses, "
                + $"so that cannot be its reference. {Advice(wanted!, category)}");
    }

    /// <summary>The levels that kept rows have, in order.</summary>
    private IEnumerable<int> Present(Levels levels) =>
        keepsAll ? Enumerable.Range(0, levels.Names.Length) : filter.Ask(new PresentLevels(levels)).SelectMany(part => part).Distinct().Order();

    private Category ComputedLevels(Variable variable)
    {
        HashSet<double> all = [];
        foreach (HashSet<double> found in filter.Ask(new ComputedValues(variable)))
        {
            all.UnionWith(found);
            if (all.Count > Category.MostLevels)
            {
                throw new BadInputException(
                    $"{table.Name}: {SafeText.Name(variable.Label)} has more than {FormulaLimits.Show(Category.MostLevels)} different values, "
                    + "which is the limit on a category's levels. Use it as a number, or group its values.");
            }
        }

        return new(variable.Labels is null ? LevelKind.Number : LevelKind.Text, all.Order().Select(variable.Show).Distinct());
    }

    private sealed record HasText(string Text) : ColumnQuery<bool>
    {
        public override bool Of(Column column) =>
            Enumerable.Range(0, column.Chunks.Length).Any(chunk => Array.Exists(column.ReadText(chunk), cell => ChunkReader.IsMatch(cell, Text)));
    }

    /// <summary>The search ends once all are found, which is usually at once.</summary>
    private sealed record PresentLevels(Levels Levels) : Query<RowFilter, int[]>
    {
        public override int[] Of(RowFilter piece)
        {
            var reader = new SurveyedLevels(Levels, null);
            var isPresent = new bool[Levels.Names.Length];
            for (int chunk = 0, absent = isPresent.Length; absent > 0 && chunk < piece.Table.ChunkRows.Count; chunk++)
            {
                foreach (int level in piece.Keep(chunk).Pick(reader.Read(piece.Table, chunk)))
                {
                    absent -= isPresent[level] ? 0 : 1;
                    isPresent[level] = true;
                }
            }

            return [.. Enumerable.Range(0, isPresent.Length).Where(level => isPresent[level])];
        }
    }

    /// <summary>It stops past the limit on levels.</summary>
    private sealed record ComputedValues(Variable Variable) : Query<RowFilter, HashSet<double>>
    {
        public override HashSet<double> Of(RowFilter piece)
        {
            HashSet<double> all = [];
            Workers.Run(piece.Table.ChunkRows.Count, Environment.ProcessorCount, chunk =>
            {
                // Adding zero makes -0 into 0.
                HashSet<double> found = all.Count > Category.MostLevels ? []
                    : [.. new ChunkReader(piece, ChunkReader.NoLevels, chunk).Frames().SelectMany(frame => frame.Values(Variable).Take(frame.Rows)).Select(value => value + 0.0)];
                lock (all)
                {
                    all.UnionWith(found);
                }
            });
            return all;
        }
    }
}
