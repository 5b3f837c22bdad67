using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>One variable of a term.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Skipped">How many of a category's first levels get no column here.</param>
/// <param name="Width">How many of its next levels do; 1 for a number.</param>
internal readonly record struct Factor(Variable Variable, int Skipped, int Width)
{
    public bool Covers(int level) => level >= Skipped && level < Skipped + Width;
}

/// <summary>A term as the formula has it, such as ns(age, 3):sex, with its run of columns.</summary>
/// <param name="Name">The variables' labels, joined by colons.</param>
/// <param name="First">The first column.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Variables">The variables' labels. A term is marginal to another that has all of these.</param>
internal sealed record ModelTerm(string Name, int First, int Width, string[] Variables);

/// <summary>A term's columns, or a part of them: products of indicators and numbers, of which at most one is not zero in any row.</summary>
/// <param name="Factors">The variables. The first one's levels change fastest from column to column.</param>
/// <param name="First">The first column.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Run">The term's run in a tile, or -1 if its columns are dense.</param>
internal sealed record CodedTerm(Factor[] Factors, int First, int Width, int Run)
{
    /// <summary>The variable, if the term is one numeric variable.</summary>
    public Variable? Lone => Factors is [{ Variable: { Category: null } variable }] ? variable : null;
}

/// <summary>Which column of the design each term and level gets. It holds no data, so a saved model has one too.</summary>
internal sealed class Coding
{
    /// <param name="expanded">The terms.</param>
    /// <param name="variables">The variables of <paramref name="expanded"/>, with their levels.</param>
    /// <param name="binder">What the formula's calls have learned.</param>
    public Coding(ExpandedTerms expanded, IReadOnlyList<Variable> variables, Binder binder)
    {
        Binder = binder;
        HasIntercept = expanded.HasIntercept;
        Variables = variables;
        Offsets = [.. expanded.Offsets.Select(offset => new Variable(offset, binder))];
        Columns = [.. Variables.Concat(Offsets).SelectMany(variable => variable.Columns).Distinct()];

        List<CodedTerm> terms = [];
        List<ModelTerm> modelTerms = [];
        int next = HasIntercept ? 1 : 0, runs = 0;
        foreach (Factor[] factors in Factors(expanded))
        {
            double width = factors.Aggregate(1.0, (product, factor) => product * factor.Width * factor.Variable.Components.Length);
            if (next + width > Models.MostCoefficients)
            {
                throw TooWide(factors.Select(factor => factor.Variable), width);
            }

            string[] labels = [.. factors.Select(factor => factor.Variable.Label)];
            modelTerms.Add(new(string.Join(':', labels), next, (int)width, labels));
            foreach (Factor[] part in Parts(factors))
            {
                int columns = part.Aggregate(1, (product, factor) => product * factor.Width);
                terms.Add(new(part, next, columns, columns >= RowLayout.ShortestRun ? runs++ : -1));
                next += columns;
            }
        }

        (Terms, ModelTerms) = (terms, modelTerms);
        Names = [.. terms.SelectMany(NamesOf).Prepend("(Intercept)").Skip(HasIntercept ? 0 : 1)];
    }

    public Binder Binder { get; }

    public bool HasIntercept { get; }

    public IReadOnlyList<Variable> Variables { get; }

    public IReadOnlyList<Variable> Offsets { get; }

    public IReadOnlyList<CodedTerm> Terms { get; }

    public IReadOnlyList<ModelTerm> ModelTerms { get; }

    /// <summary>The table's columns that the terms and offsets read.</summary>
    public string[] Columns { get; }

    /// <summary>The coefficients' names.</summary>
    public string[] Names { get; }

    /// <summary>The coding of a model made from arrays: each coefficient multiplies the column of its own name.</summary>
    public static Coding OfColumns(bool hasIntercept, IEnumerable<string> columns, string? offset)
    {
        static Node Named(string column) => new(NodeKind.Name, column, 0, 0);
        Node[] nodes = [.. columns.Select(Named)];
        var expanded = new ExpandedTerms(hasIntercept, nodes, [.. nodes.Select((_, i) => new Term([i]))], offset is null ? [] : [Named(offset)], []);
        return new(expanded, [.. nodes.Select(node => new Variable(node))], Binder.Plain);
    }

    public RowLayout Layout(RowExtras extras) => new(
        Names.Length,
        HasIntercept,
        [.. Terms.Where(term => term.Run >= 0).Select(term => new IndicatorRun(term.First, term.Width))],
        Offsets.Count > 0 ? extras | RowExtras.Offset : extras);

    /// <summary>
    /// The columns of poly() and ns() overlap, so each gets a part of its own. So does each level of a category after one,
    /// which keeps the columns in R's order.
    /// </summary>
    private static List<Factor[]> Parts(Factor[] factors)
    {
        int first = Array.FindIndex(factors, factor => factor.Variable.Components.Length > 1);
        List<Factor[]> parts = [first < 0 ? factors : factors[..first]];
        foreach (Factor factor in first < 0 ? [] : factors[first..])
        {
            IEnumerable<Factor> singles = factor.Variable.Components.SelectMany(
                _ => Enumerable.Range(factor.Skipped, factor.Width), (component, level) => new Factor(component, level, 1));
            parts = [.. singles.SelectMany(_ => parts, Factor[] (single, part) => [.. part, single])];
        }

        return parts;
    }

    private static IEnumerable<string> NamesOf(CodedTerm term)
    {
        var parts = new string[term.Factors.Length];
        for (int column = 0; column < term.Width; column++)
        {
            for (int k = 0, rest = column; k < parts.Length; rest /= term.Factors[k++].Width)
            {
                Factor factor = term.Factors[k];
                parts[k] = factor.Variable.Category is null ? factor.Variable.Label : factor.Variable.NameOf((rest % factor.Width) + factor.Skipped);
            }

            yield return string.Join(':', parts);
        }
    }

    public static BadInputException TooWide(IEnumerable<Variable> term, double width) => new(
        $"The model has more than the limit of {FormulaLimits.Show(Models.MostCoefficients)} coefficients. "
        + (width > 1
            ? $"The term {FormulaPrinter.Brief(string.Join(':', term.Select(variable => variable.Label)))} needs "
                + $"{(width < 1e15 ? FormulaLimits.Show((long)width) : "far more")} of them. If a column in it is an identifier, leave it out; otherwise merge rare levels."
            : "Use fewer columns or fewer interactions."));

    /// <summary>
    /// R's rule (Chambers and Hastie 1992, section 2.4.1): a category loses its reference level in a term if the rest
    /// of that term is empty or lies within an earlier term. Without an intercept, the first category keeps it.
    /// </summary>
    private IEnumerable<Factor[]> Factors(ExpandedTerms expanded)
    {
        bool needsConstant = !HasIntercept;
        for (int index = 0; index < expanded.Terms.Count; index++)
        {
            int[] members = expanded.Terms[index].Variables;
            var factors = new Factor[members.Length];
            for (int k = 0; k < members.Length; k++)
            {
                int member = members[k];
                bool isCategory = Variables[member].Category is not null;
                bool skips = isCategory && !needsConstant && (members.Length == 1
                    || expanded.Terms.Take(index).Any(earlier => Array.TrueForAll(members, other => other == member || earlier.Holds(other))));
                factors[k] = new(Variables[member], skips ? 1 : 0, (Variables[member].Category?.Count ?? 1) - (skips ? 1 : 0));
                needsConstant &= !isCategory;
            }

            yield return factors;
        }
    }
}
