using System.Globalization;

namespace ProbitFunctional.Testing;

/// <summary>The rows of one test case. Its text is the C# expression that makes its model.</summary>
public sealed class Dataset
{
    /// <summary>More rows than this are not printed: nobody would read them.</summary>
    private const int MostPrintedRows = 200;

    private readonly Func<Dataset, IEnumerable<Dataset>> shrink;
    private readonly ResponseFamily family;

    internal Dataset(ResponseFamily family, PlainFamily plain, bool hasIntercept, IEnumerable<Row> rows, int seed, Func<Dataset, IEnumerable<Dataset>> shrink)
    {
        (this.family, Plain) = (family, plain);
        HasIntercept = hasIntercept;
        Rows = [.. rows];
        Seed = seed;
        this.shrink = shrink;
    }

    /// <summary>The distribution of the response, with its link.</summary>
    public Family Family => Presets.familyOf(family.Kernel);

    /// <summary>The number of rows.</summary>
    public int RowCount => Rows.Count;

    /// <summary>The number of coefficients, the intercept, cutpoints and θ included.</summary>
    public int CoefficientCount => Plain.Parameters(Columns + FirstSlope);

    internal PlainFamily Plain { get; }

    internal bool HasIntercept { get; }

    internal IReadOnlyList<Row> Rows { get; }

    /// <summary>Seeds a law's own random choices. Shrinking keeps it, so that a smaller case fails in the same way.</summary>
    internal int Seed { get; }

    internal int Columns => Rows[0].X.Length;

    /// <summary>The place of the first column, after the intercept's.</summary>
    internal int FirstSlope => HasIntercept ? 1 : 0;

    /// <summary>A new model of these rows.</summary>
    public Model ToModel() => Glm.Create(family, [.. Rows.Select(row => row.X)], Each(row => row.Y), new ModelOptions
    {
        Intercept = HasIntercept,
        Weights = Unless(1, row => row.Weight),
        Trials = Unless(1, row => row.Trials),
        Offset = Unless(0, row => row.Offset),
    });

    /// <summary>The C# expression that makes the model, or a description if it has over 200 rows.</summary>
    public override string ToString()
    {
        if (RowCount > MostPrintedRows)
        {
            return FormattableString.Invariant($"{family} data with {RowCount} rows and {CoefficientCount} coefficients");
        }

        string x = string.Join(", ", Rows.Select(row => "{ " + List(row.X) + " }"));
        string options = string.Join(", ", new[]
        {
            HasIntercept ? null : "Intercept = false",
            Setting("Weights", Unless(1, row => row.Weight)),
            Setting("Trials", Unless(1, row => row.Trials)),
            Setting("Offset", Unless(0, row => row.Offset)),
        }.OfType<string>());
        return $"Glm.Create({(Family == Family.Custom ? "family" : $"Family.{Family}")}, new double[,] {{ {x} }}, [{List(Each(row => row.Y))}]"
            + (options.Length == 0 ? ")" : $", new ModelOptions {{ {options} }})");
    }

    internal static string List(IEnumerable<double> values) =>
        string.Join(", ", values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    /// <summary>A row's columns, with the intercept's.</summary>
    internal double[] ColumnsOf(Row row) => HasIntercept ? [1, .. row.X] : row.X;

    /// <summary>A parameter's place among those, or −1.</summary>
    internal int ColumnOf(int parameter) => Plain.ColumnOf(parameter, Columns + FirstSlope);

    internal Dataset As(ResponseFamily other, int levels) => new(other, PlainFamily.Of(other, levels), HasIntercept, Rows, Seed, shrink);

    /// <summary>Simpler datasets of the same kind.</summary>
    internal IEnumerable<Dataset> Shrink() => shrink(this);

    internal Dataset With(IEnumerable<Row> rows) => new(family, Plain, HasIntercept, rows, Seed, shrink);

    internal Dataset With(Func<Row, Row> change) => With(Rows.Select(change));

    internal Dataset WithSeed(int seed) => new(family, Plain, HasIntercept, Rows, seed, shrink);

    /// <summary>A dataset made from this one, which shrinks by shrinking this one.</summary>
    internal Dataset Derive(Func<Dataset, IEnumerable<Row>> rows) =>
        new(family, Plain, HasIntercept, rows(this), Seed, _ => Shrink().Select(smaller => smaller.Derive(rows)));

    private static string? Setting(string name, double[]? values) => values is null ? null : $"{name} = [{List(values)}]";

    private double[] Each(Func<Row, double> value) => [.. Rows.Select(value)];

    private double[]? Unless(double usual, Func<Row, double> value) => Rows.All(row => value(row) == usual) ? null : Each(value);
}
