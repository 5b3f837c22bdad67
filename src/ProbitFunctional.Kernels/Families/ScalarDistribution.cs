namespace ProbitFunctional.Kernels;

/// <summary>
/// A user's exponential family: log f(y | μ), whose derivative is (y − μ) / V(μ); V; and V′. A row's precomputed value is
/// log f(y | y).
/// </summary>
internal sealed record ScalarDistribution(string Distribution, Func<double, double, double> LogDensity, Func<double, double> Variance, Func<double, double> VarianceDerivative, ScalarLink Scalar)
    : FamilyKernel
{
    public override string Name => "custom";

    public override string Title => Distribution;

    public override string LinkName => Scalar.Name;

    public override bool IsUsers => true;

    public override bool IsLogConcave => false;

    public override bool IsDiscrete => false;

    public override string? Problem(double response, double trials) =>
        double.IsFinite(response) && double.IsFinite(LogDensity(response, response)) ? null : $"the log density of {Distribution} is not finite there, even with that as its mean";

    public override void Prepare(Tile tile)
    {
        for (int i = 0; i < tile.Rows; i++)
        {
            tile.Precomputed[i] = LogDensity(tile.Response[i], tile.Response[i]);
        }
    }

    public override void Summarise(Tile tile, Span<double> frequencies, Totals totals) =>
        totals.Saturated += IsQuasi ? 0 : Slot.Dot(frequencies, tile.Values.Slot(tile.Layout.PrecomputedSlot), tile.Padded);

    public override double[] Start(Totals totals) => [Link(totals.Responses / totals.Observations) - totals.MeanOffset];

    public override double PredictorUnit(Totals totals) =>
        totals.Responses / totals.Observations is var mean && Math.Max(Math.Abs(mean), Math.Sqrt(Variance(mean))) / Math.Abs(Scalar.Derivative(Link(mean))) is > 0 and var unit ? unit : 1;

    public override void Terms(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, RowTerms terms)
    {
        for (int i = 0; i < tile.Rows; i++)
        {
            double y = tile.Response[i], mean = Scalar.Mean(eta[i]), once = Scalar.Derivative(eta[i]), twice = Scalar.Second(eta[i]);
            double variance = Variance(mean), relative = VarianceDerivative(mean) / variance, value = LogDensity(y, mean) - tile.Precomputed[i];
            terms.LogLikelihood[i] = variance > 0 && !double.IsNaN(value) ? value : double.NegativeInfinity;
            terms.Score()[i] = (y - mean) * once / variance;
            terms.Weight()[i] = ((once * once) - (kind == InformationKind.Observed ? (y - mean) * (twice - (once * once * relative)) : 0)) / variance;
            terms.LogWeightDerivative[i] = (2 * twice / once) - (once * relative);
        }
    }

    public override void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second) => Scalar.Means(eta, mean, derivative, second);

    public override double Link(double mean) => Scalar.Link(mean);
}
