namespace ProbitFunctional.Testing;

/// <summary>A dataset's likelihood at one point, by plain loops. NaN, the mark of an aliased column, counts as zero.</summary>
internal sealed class PlainLikelihood
{
    private readonly Dataset data;
    private readonly RowShare[] shares;
    private readonly double dispersion;

    public PlainLikelihood(Dataset data, IEnumerable<double> coefficients)
    {
        this.data = data;
        double[] given = [.. coefficients];
        IsFixed = [.. given.Select(value => !double.IsFinite(value))];
        Coefficients = [.. given.Select(value => double.IsNaN(value) ? 0 : value)];
        shares = [.. data.Rows.Select(row => data.Plain.At(data.ColumnsOf(row), row, Coefficients))];
        double sum = Total(share => share.Value);
        (Value, dispersion) = data.Plain.Whole(sum, data.Rows);
        Rounding = 1e-12 * (data.RowCount + Math.Abs(Value - (sum / dispersion))
            + (Total(share => Math.Abs(share.Value) + share.Gradient.Select((score, j) => score == 0 ? 0 : Math.Abs(score * Coefficients[j])).Sum()) / dispersion));
    }

    public IReadOnlyList<double> Coefficients { get; }

    /// <summary>Whether a parameter is marked as aliased, or is at an infinite limit.</summary>
    public IReadOnlyList<bool> IsFixed { get; }

    /// <summary>The log-likelihood. It is NaN outside the parameters' domain.</summary>
    public double Value { get; }

    /// <summary>A generous bound on the rounding error of <see cref="Value"/>: that of the sum, and that which comes in through η.</summary>
    public double Rounding { get; }

    public double Score(int parameter) => Total(share => share.Gradient[parameter]) / dispersion;

    /// <summary>The sum of the sizes of the terms of <see cref="Score"/>, which is the scale of its error.</summary>
    public double ScoreScale(int parameter) =>
        Total(share => Math.Abs(share.Gradient[parameter]) + (share.Roots.Sum(root => root[parameter] * root[parameter]) / Extent(parameter))) / dispersion;

    /// <summary>The largest |entry| of a parameter's column; for a shape, one over its size; for a cutpoint, one over the room that it has.</summary>
    public double Extent(int parameter) => data.ColumnOf(parameter) is >= 0 and var column
        ? data.Rows.Max(row => Math.Abs(data.ColumnsOf(row)[column]))
        : data.Plain.Levels == 0 ? 1 / Coefficients[parameter]
        : Coefficients.TakeLast(data.Plain.Levels - 1).Select(other => Math.Abs(other - Coefficients[parameter])).Where(gap => gap > 0).Append(1).Max(gap => 1 / gap);

    /// <summary>A column of √W X, whose cross-product is the information.</summary>
    public double[] WeightedColumn(int parameter) =>
        [.. data.Rows.SelectMany((row, i) => shares[i].Roots.Select(root => Math.Sqrt(row.Weight / dispersion) * root[parameter]))];

    private double Total(Func<RowShare, double> term) => data.Rows.Select((row, i) => row.Weight * term(shares[i])).Sum();
}
