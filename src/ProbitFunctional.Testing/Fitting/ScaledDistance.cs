namespace ProbitFunctional.Testing;

/// <summary>
/// Measures differences in coefficients near one point, each as a share of max(its size, its standard error). That is
/// the measure of the library's promised accuracy, and it does not depend on the columns' units.
/// </summary>
internal sealed class ScaledDistance
{
    /// <summary>A column marked as aliased is believed to be so if no more than this share of it is its own.</summary>
    private const double AliasedShare = 1e-5;

    private readonly PlainLikelihood point;

    /// <summary>Rows f with Σ f f′ = the inverse of the information.</summary>
    private readonly List<double[]> root = [];

    /// <summary>Orthonormalises √W X by modified Gram–Schmidt, and keeps the combination that gives each new column.</summary>
    public ScaledDistance(Dataset data, IEnumerable<double> coefficients)
    {
        point = new PlainLikelihood(data, coefficients);
        var basis = new List<double[]>();
        foreach (int j in Enumerable.Range(0, data.CoefficientCount).OrderBy(j => point.IsFixed[j]))
        {
            double[] column = point.WeightedColumn(j), combination = new double[data.CoefficientCount];
            double whole = Math.Sqrt(Dot(column, column));
            combination[j] = 1;
            for (int k = 0; k < basis.Count; k++)
            {
                double projection = Dot(basis[k], column);
                column = [.. column.Zip(basis[k], (own, other) => own - (projection * other))];
                combination = [.. combination.Zip(root[k], (own, other) => own - (projection * other))];
            }

            double rest = Math.Sqrt(Dot(column, column));
            if (!(point.IsFixed[j] && rest <= AliasedShare * whole))
            {
                basis.Add([.. column.Select(value => value / rest)]);
                root.Add([.. combination.Select(value => value / rest)]);
            }
        }
    }

    /// <summary>How far the maximum is, by Newton's step. It is NaN where the information is singular.</summary>
    public double DistanceToMaximum()
    {
        double[] score = [.. point.Coefficients.Select((_, j) => point.Score(j))];
        return Measure(j => root.Sum(f => f[j] * Dot(f, score)));
    }

    /// <summary>How far other coefficients are. It is NaN if they differ in which columns are aliased.</summary>
    public double DistanceTo(IReadOnlyList<double> other) =>
        Measure(j => point.IsFixed[j] ? (double.IsFinite(other[j]) ? double.NaN : 0) : other[j] - point.Coefficients[j]);

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    // Math.Max passes NaN on, where Enumerable.Max would drop it.
    private double Measure(Func<int, double> change) => point.Coefficients
        .Select((value, j) => change(j) is var moved && moved == 0
            ? 0
            : Math.Abs(moved) / Math.Max(Math.Abs(value), Math.Sqrt(root.Sum(f => f[j] * f[j]))))
        .Aggregate(Math.Max);
}
