using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>
/// The combinations of values that some steps take in the rows, such as the bands of an age. They are the levels of one
/// variable, so no effect supposes two comparisons that exclude each other.
/// </summary>
internal sealed class Bands
{
    public const int Most = 100;

    private readonly Step[] steps;
    private readonly Band[] bands;
    private readonly bool areExclusive;

    /// <summary>The reference is the band in which no comparison holds, or else the lowest.</summary>
    private Bands(Step[] steps, List<Band> found)
    {
        this.steps = steps;
        bool areComparisons = Array.TrueForAll(steps, step => ExpressionRules.IsLogical(step.Node));
        areExclusive = areComparisons && found.Exists(band => band.Holding == 0) && found.TrueForAll(band => band.Holding <= 1);
        bands = [.. found.OrderBy(band => areExclusive ? Array.IndexOf(band.Values, 1) : areComparisons && band.Holding == 0 ? 0 : 1).ThenBy(band => band.Least)];
    }

    public Supposition[] Levels =>
        Array.ConvertAll(bands, band => new Supposition { Steps = steps.Zip(band.Values).ToDictionary(pair => pair.First.Text, pair => pair.Second) });

    /// <summary>An expression's outermost steps. One that only joins the steps of several columns is taken apart.</summary>
    public static IEnumerable<Step> StepsOf(Expression expression) =>
        expression is Step step && (step.Columns.Length == 1 || step.Operands[0].SmoothColumns.Any()) ? [step] : expression.Operands.SelectMany(StepsOf);

    /// <summary>Null if there are more than <see cref="Most"/>.</summary>
    public static Bands? Find(FormulaRows rows, Step[] steps)
    {
        List<Band> found = [];
        foreach (Band band in rows.Filter.Ask(new Search([.. steps.Select(step => step.Node)], rows.Coding.Binder)).SelectMany(part => part).TakeWhile(_ => found.Count <= Most))
        {
            Add(found, band.Values, band.Least, band.Most);
        }

        return found.Count > Most ? null : new(steps, found);
    }

    /// <summary>The names of all bands but the reference: by the one comparison that holds, by the column's range, or by every step's value.</summary>
    public IEnumerable<string> Names(Variable[] variables)
    {
        string[] columns = [.. steps.SelectMany(step => step.Columns).Distinct()];
        Band[] rising = [.. bands.OrderBy(band => band.Least)];
        bool areRanges = columns.Length == 1 && rising.Zip(rising.Skip(1)).All(pair => pair.First.Most < pair.Second.Least);
        Variable? Owner(Step step) => Array.Find(variables, variable => variable is { Category: not null, Expression: Step own } && own.Text == step.Text);
        string Condition(Step step, double value) =>
            !ExpressionRules.IsLogical(step.Node) ? $"{step.Text} == {Owner(step)?.Show(value) ?? NumberText.Name(value)}" : value == 1 ? step.Text : $"!({step.Text})";
        return bands.Skip(1).Select(band =>
            areExclusive && steps[Array.IndexOf(band.Values, 1)] is var holding ? $"{Owner(holding)?.Label ?? $"I({holding.Text})"}[TRUE]"
            : areRanges ? $"{FormulaPrinter.Name(columns[0])}[{NumberText.Name(band.Least)}{(band.Most > band.Least ? $" to {NumberText.Name(band.Most)}" : "")}]"
            : $"{string.Join(':', columns.Select(FormulaPrinter.Name))}[{string.Join(", ", steps.Zip(band.Values, Condition))}]");
    }

    private static void Add(List<Band> found, double[] values, double least, double most)
    {
        int index = 0;
        while (index < found.Count && !found[index].Values.AsSpan().SequenceEqual(values))
        {
            index++;
        }

        if (index == found.Count)
        {
            found.Add(new([.. values], least, most));
        }

        found[index] = found[index] with { Least = Math.Min(found[index].Least, least), Most = Math.Max(found[index].Most, most) };
    }

    /// <summary>The steps' values, and the range of the first column in the rows that have them.</summary>
    private readonly record struct Band(double[] Values, double Least, double Most)
    {
        public int Holding => Values.Count(value => value != 0);
    }

    /// <summary>The bands in the order of their first rows, up to one past the limit.</summary>
    private sealed record Search(Node[] Steps, Binder Binder) : Query<RowFilter, List<Band>>
    {
        public override List<Band> Of(RowFilter piece)
        {
            List<Band> found = [];
            Step[] steps = Array.ConvertAll(Steps, Binder.AsStep);
            var row = new double[steps.Length];
            foreach (Frame frame in piece.Frames().TakeWhile(_ => found.Count <= Most))
            {
                double[][] values = Array.ConvertAll(steps, step => step.Evaluate(frame, null).Values);
                double[] numbers = frame.Numbers(steps[0].Columns[0]);
                for (int i = 0; i < frame.Rows && found.Count <= Most; i++)
                {
                    for (int k = 0; k < row.Length; k++)
                    {
                        row[k] = values[k][i];
                    }

                    Add(found, row, numbers[i], numbers[i]);
                }
            }

            return found;
        }
    }
}
