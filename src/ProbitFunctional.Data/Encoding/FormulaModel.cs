using System.Diagnostics.CodeAnalysis;
using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Makes a model from a formula and a table: expands the terms, picks the rows, finds the levels and encodes.</summary>
internal static class FormulaModel
{
    public static Model Create(Formula formula, Table table, ResponseFamily responseFamily, FormulaOptions options)
    {
        FamilyKernel family = responseFamily.Kernel;
        Check(formula.Syntax.Response, family, options);
        if (table.Parts is not null && family.IsUsers)
        {
            throw new BadInputException($"The family {SafeText.Quote(family.Name)} is your own code, which workers do not run. Choose a built-in family, or read the rows with Table.Read.");
        }

        string[] dotColumns = DotColumns(formula, table, options);
        ExpandedTerms expanded = formula.Expand(dotColumns);
        string[] amounts = [.. OptionColumns(options with { Cluster = null })];
        table = ColumnUses.ToFit(table, [formula.Syntax.Response, .. expanded.Variables, .. expanded.Offsets], amounts, options.Cluster);
        RowFilter filter = Filter(formula.Syntax.Response, expanded.Variables, expanded.Offsets, table, family, options);
        (int[][] blockRows, long kept, long dropped) = Count(filter);
        var learning = new Learning(filter);
        var survey = new LevelSurvey(filter, kept == table.RowCount, options.ReferenceLevels ?? new Dictionary<string, string>(), learning.Binder);

        Variable? weights = options.Weights is null ? null : Variable.OfColumn(options.Weights);
        learning.Learn([formula.Syntax.Response], weights);
        var response = new Response(formula.Syntax.Response, family, options, survey);
        weights = response.IsProportion ? null : weights;
        learning.Learn(expanded.Variables.Concat(expanded.Offsets), weights);
        var coding = new Coding(expanded, Predictors(expanded, table, survey), learning.Binder);
        survey.RequireReferencesUsed();
        foreach (Variable offset in coding.Offsets)
        {
            LevelSurvey.RequireNumbers(table, offset);
        }

        var rows = new FormulaRows
        {
            Formula = formula,
            DotColumns = dotColumns,
            Coding = coding,
            Filter = filter,
            Readers = survey.Readers,
            Response = response,
            Weights = options.SamplingWeights is null ? weights : Variable.OfColumn(options.SamplingWeights),
            Clusters = options.Cluster is null ? null : survey.Identifiers(table.Column(options.Cluster)),
            Layout = coding.Layout(
                (weights is null ? 0 : RowExtras.Weights)
                | (options.SamplingWeights is null ? 0 : RowExtras.Weights | RowExtras.SamplingWeights)
                | (response.HasTrials ? RowExtras.Trials : 0)
                | (options.Cluster is null ? 0 : RowExtras.Clusters)),
            PartRows = blockRows,
        };
        Warning[] warnings =
        [
            .. table.Warnings,
            .. dropped > 0 ? [DroppedRows(filter, dropped)] : Array.Empty<Warning>(),
            .. survey.Warnings.Distinct(),
            .. expanded.IdlePowers.Take(1).Select(IdlePower),
        ];
        var provenance = new Provenance(formula.ToString(), table.Origin.Name, response.Label, response.SuccessLevel, dropped, [.. warnings], rows);
        return Models.ofRows(response.Family, [.. coding.Names], provenance, options.Storage, rows);
    }

    public static Model Create<[DynamicallyAccessedMembers(RecordMembers.Kept)] T>(Formula formula, IEnumerable<T> rows, ResponseFamily family, FormulaOptions options) =>
        Create(formula, Table.FromRows(rows, new() { Columns = ColumnsToRead(formula, options), Storage = options.Storage }), family, options);

    /// <summary>Refuses a response and options that do not go with each other or with the family.</summary>
    public static void Check(Node response, FamilyKernel family, FormulaOptions options)
    {
        Check(family, options);
        bool isPair = Response.Parts(response).Length > 1;
        Models.checkExtras(family, isPair ? RowExtras.Trials : 0);
        if (isPair && options.Trials is not null)
        {
            throw new BadInputException("The response cbind() holds the successes and the failures, whose sum is the trials. Leave out the column of trials.");
        }
    }

    /// <summary>Refuses options that do not go with each other or with the family. It needs no data.</summary>
    public static void Check(FamilyKernel family, FormulaOptions options)
    {
        Models.checkExtras(family, options.Trials is null ? 0 : RowExtras.Trials);
        if (options.Weights is not null && options.SamplingWeights is not null)
        {
            throw new BadInputException($"{Setting.Name("FormulaOptions.Weights")} and {Setting.Name("SamplingWeights")} are both given. Give one or the other.");
        }

        if (options.Levels is not null && family is not Categorical)
        {
            throw new BadInputException(
                $"{Setting.Name("FormulaOptions.Levels")} orders the levels of an ordered or multinomial response, but the family is {family.Name}. "
                + $"To choose the failure of a binary response, use {Setting.Name("FormulaOptions.ReferenceLevels")}.");
        }
    }

    /// <summary>The columns that a model needs; null if it may need any.</summary>
    public static string[]? ColumnsToRead(Formula formula, FormulaOptions options) => formula.HasDot ? null : [.. formula.Columns.Union(OptionColumns(options))];

    private static IEnumerable<string> OptionColumns(FormulaOptions options) => new[] { options.Weights, options.SamplingWeights, options.Trials, options.Cluster }.OfType<string>();

    /// <summary>Checks that every name is a column, a removed one too, and gives the columns that a dot stands for.</summary>
    private static string[] DotColumns(Formula formula, Table table, FormulaOptions options)
    {
        // A table matches an accented name in either of its spellings, and the terms must all use the same one.
        var spellings = new Dictionary<string, string>();
        foreach (string name in OptionColumns(options).Concat(formula.Columns).Where(name => !table.Has(name)))
        {
            spellings[table.Column(name).Name] = name;
        }

        IEnumerable<string> taken = formula.Syntax.Response.Names().Select(name => name.Text).Concat(OptionColumns(options));
        return formula.HasDot ? [.. table.ColumnNames.Select(name => spellings.GetValueOrDefault(name, name)).Except(taken)] : [];
    }

    public static RowFilter Filter(Node response, IReadOnlyList<Node> variables, IReadOnlyList<Node> offsets, Table table, FamilyKernel family, FormulaOptions options)
    {
        foreach (string name in new[] { options.Weights, options.SamplingWeights, options.Trials }.OfType<string>())
        {
            table.Column(name).RequireNumbers();
        }

        IEnumerable<Node> names = variables.Concat(offsets).Prepend(response).SelectMany(node => node.Names());
        return new(
            table,
            names.Select(name => name.Text).Concat(OptionColumns(options)),
            options.Weights ?? options.SamplingWeights,
            EmptyRows.Tests(response, options.Trials, family.VanishesWithExposure ? offsets : []));
    }

    /// <summary>The kept rows of each chunk of each part, their sum, and the rows that have a missing value.</summary>
    /// <exception cref="BadInputException">No row is kept.</exception>
    public static (int[][] BlockRows, long Kept, long Dropped) Count(RowFilter filter)
    {
        Table table = filter.Table;
        (int[][] blockRows, long dropped) = filter.Count();
        long kept = blockRows.Sum(FormulaRows.Total);
        return kept > 0 ? (blockRows, kept, dropped) : throw new BadInputException(
            table.RowCount == 0 ? $"{table.Name} has no rows. Give data with at least one."
            : dropped == 0 ? $"{table.Name}: every row has a weight of zero, no trials or no exposure, so none is left. Check that column."
            : $"{table.Name}: no row is left once those with a missing value are dropped ({MissingCounts(filter)}). Leave out the columns that are mostly empty.");
    }

    private static Variable[] Predictors(ExpandedTerms expanded, Table table, LevelSurvey survey)
    {
        var variables = new Variable[expanded.Variables.Count];
        long leastColumns = 0;
        for (int i = 0; i < variables.Length; i++)
        {
            variables[i] = survey.Resolve(expanded.Variables[i]);
            if (variables[i].Category is { Count: 1 } constant)
            {
                throw new BadInputException(
                    $"{table.Name}: {SafeText.Name(variables[i].Label)} is {NameAdvice.List(constant.Names)} in every row that the model uses, "
                    + "and a category needs two levels. Leave it out of the formula.");
            }

            // Stopping here keeps a table of many identifiers from filling the memory with their levels.
            leastColumns += (variables[i].Category?.Count ?? 1) - 1;
            if (leastColumns > Models.MostCoefficients)
            {
                throw Coding.TooWide([variables[i]], variables[i].Category!.Count - 1);
            }
        }

        return variables;
    }

    private static string MissingCounts(RowFilter filter)
    {
        Column[] columns = [.. filter.Incomplete()];
        return "missing: " + string.Join(", ", columns.Take(5).Select(column => $"{SafeText.Name(column.Name)} in {FormulaLimits.Show(column.MissingCells)}"))
            + (columns.Length > 5 ? $", and {columns.Length - 5} more columns" : "");
    }

    public static Warning DroppedRows(RowFilter filter, long dropped) => Warning.Create(
        "dropped-rows",
        $"{FormulaLimits.Show(dropped)} of {FormulaLimits.Show(filter.Table.RowCount)} rows {(dropped == 1 ? "was" : "were")} dropped "
        + $"for a missing value ({MissingCounts(filter)}). The result describes the other rows.");

    private static Warning IdlePower(Node power) => Warning.Create(
        "idle-power",
        $"In a formula, {SafeText.Name(power.ToString())} means just {SafeText.Name(power.Children[0].ToString())}. "
        + $"For the power, write I({SafeText.Name(power.Operators[0].Text == "^" ? power.ToString() : $"{power.Children[0]}^2")}).");
}
