using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>One variable of a term.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Skipped">1 if a category's reference level gets no column, and otherwise 0.</param>
internal readonly record struct Factor(Variable Variable, int Skipped)
{
    public int Width => Variable.Category is { } category ? category.Count - Skipped : 1;
}

/// <summary>A term's columns. They are products of indicators and numbers, so at most one is not zero in any row.</summary>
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
    public Coding(ExpandedTerms expanded, IReadOnlyList<Variable> variables)
    {
        HasIntercept = expanded.HasIntercept;
        Variables = variables;
        Offsets = [.. expanded.Offsets.Select(offset => new Variable(offset))];
        Columns = [.. Variables.Concat(Offsets).SelectMany(variable => variable.Columns).Distinct()];

        List<CodedTerm> terms = [];
        int next = HasIntercept ? 1 : 0, runs = 0;
        foreach (Factor[] factors in Factors(expanded))
        {
            double width = factors.Aggregate(1.0, (product, factor) => product * factor.Width);
            if (next + width > Models.MostCoefficients)
            {
                throw TooWide(factors.Select(factor => factor.Variable), width);
            }

            terms.Add(new(factors, next, (int)width, width >= RowLayout.ShortestRun ? runs++ : -1));
            next += (int)width;
        }

        Terms = terms;
        Names = [.. terms.SelectMany(NamesOf).Prepend("(Intercept)").Skip(HasIntercept ? 0 : 1)];
    }

    public bool HasIntercept { get; }

    public IReadOnlyList<Variable> Variables { get; }

    public IReadOnlyList<Variable> Offsets { get; }

    public IReadOnlyList<CodedTerm> Terms { get; }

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
        return new(expanded, [.. nodes.Select(node => new Variable(node))]);
    }

    public RowLayout Layout(RowExtras extras) => new(
        Names.Length,
        HasIntercept,
        [.. Terms.Where(term => term.Run >= 0).Select(term => new IndicatorRun(term.First, term.Width))],
        Offsets.Count > 0 ? extras | RowExtras.Offset : extras);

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
                factors[k] = new(Variables[member], skips ? 1 : 0);
                needsConstant &= !isCategory;
            }

            yield return factors;
        }
    }
}
