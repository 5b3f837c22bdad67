namespace ProbitFunctional.Testing;

/// <summary>A dataset's likelihood at one point, by plain loops. NaN, the mark of an aliased column, counts as zero.</summary>
internal sealed class PlainLikelihood
{
    private readonly Dataset data;
    private readonly Terms[] terms;

    public PlainLikelihood(Dataset data, IEnumerable<double> coefficients)
    {
        this.data = data;
        double[] given = [.. coefficients];
        IsMarkedAliased = [.. given.Select(double.IsNaN)];
        Coefficients = [.. given.Select(value => double.IsNaN(value) ? 0 : value)];
        terms = [.. data.Rows.Select(row => PlainFamily.At(data.Family, Predictor(data, row, Coefficients), row.Y, row.Trials))];
    }

    public IReadOnlyList<double> Coefficients { get; }

    public IReadOnlyList<bool> IsMarkedAliased { get; }

    /// <summary>The part of the log-likelihood that depends on the coefficients.</summary>
    public double Value => Total((_, term) => term.Value);

    public double Constant => Total((row, _) => PlainFamily.Constant(data.Family, row.Y, row.Trials));

    /// <summary>A generous bound on the rounding error of <see cref="Value"/>: that of the sum, and that which comes in through η.</summary>
    public double Rounding => 1e-12 * Total((row, term) => Math.Abs(term.Value) + (Math.Abs(term.Score) * PredictorSize(row)));

    public static double Predictor(Dataset data, Row row, IReadOnlyList<double> coefficients)
    {
        double eta = row.Offset;
        for (int j = 0; j < coefficients.Count; j++)
        {
            eta += Entry(data, row, j) * coefficients[j];
        }

        return eta;
    }

    public double Score(int column) => Total((row, term) => term.Score * Entry(data, row, column));

    /// <summary>The sum of the sizes of the terms of <see cref="Score"/>, which is the scale of its error.</summary>
    public double ScoreScale(int column) => Total((row, term) => (Math.Abs(term.Score) + term.Curvature) * Math.Abs(Entry(data, row, column)));

    /// <summary>The largest |entry| of a column.</summary>
    public double Extent(int column) => data.Rows.Max(row => Math.Abs(Entry(data, row, column)));

    /// <summary>A column of √W X, whose cross-product is the observed information.</summary>
    public double[] WeightedColumn(int column) =>
        [.. data.Rows.Select((row, i) => Math.Sqrt(row.Weight * terms[i].Curvature) * Entry(data, row, column))];

    private static double Entry(Dataset data, Row row, int column) => column < data.FirstSlope ? 1 : row.X[column - data.FirstSlope];

    private double PredictorSize(Row row) => Coefficients.Select((value, j) => Math.Abs(value * Entry(data, row, j))).Sum();

    private double Total(Func<Row, Terms, double> term) => data.Rows.Select((row, i) => row.Weight * term(row, terms[i])).Sum();
}
