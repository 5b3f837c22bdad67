namespace ProbitFunctional.Kernels;

/// <summary>
/// One of the kernels' distributions with a user's link. The base family is asked for its terms at the η that its own link
/// would give the same mean, and the chain rule does the rest.
/// </summary>
internal sealed record Relinked(FamilyKernel Base, string BaseTitle, ScalarLink Scalar) : FamilyKernel
{
    public override string Name => "custom";

    public override string Title => BaseTitle;

    public override string LinkName => Scalar.Name;

    public override string MeanName => Base.MeanName;

    public override bool IsUsers => true;

    public override int SpareSlots => 6;

    public override bool IsLogConcave => false;

    public override bool HasTrials => Base.HasTrials;

    public override bool HasDispersion => Base.HasDispersion;

    public override bool HasLikelihood => Base.HasLikelihood;

    public override bool HasCountVariance => Base.HasCountVariance;

    public override bool IsDiscrete => Base.IsDiscrete;

    /// <summary>A link that reaches 0 and 1 only in the limit separates as the built-in ones do. If it falls, the conditions are mirrored.</summary>
    public override int Conditions => Base.HasTrials && IsOnlyALimit(0) && IsOnlyALimit(1) ? 1 : 0;

    public static FamilyKernel Of(FamilyKernel family, string? title, ScalarLink link) => new Relinked(family, title ?? family.Title, link) { IsQuasi = family.IsQuasi };

    public override string? Problem(double response, double trials) => Base.Problem(response, trials);

    public override string? Degeneracy(Totals totals) => Base.Degeneracy(totals);

    public override void Prepare(Tile tile) => Base.Prepare(tile);

    public override void Summarise(Tile tile, Span<double> frequencies, Totals totals)
    {
        Base.Summarise(tile, frequencies, totals);
        totals.AtZero = null;
    }

    public override FamilyKernel? WithDispersion() => Base.WithDispersion() is WithDispersion full ? full with { Mean = this } : null;

    public override double[] Start(Totals totals) => [Link(MeanResponse(totals)) - totals.MeanOffset];

    public override double PredictorUnit(Totals totals) => HasTrials ? 1 : Math.Abs(MeanResponse(totals) / Scalar.Derivative(Link(MeanResponse(totals))));

    public override double DispersionUnit(Totals totals) => Base.DispersionUnit(totals);

    public override (double Value, double Derivative) LogLikelihood(double pass, Totals totals) => Base.LogLikelihood(pass, totals);

    public override void Terms(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, RowTerms terms)
    {
        Span<double> inner = terms.Spare.Slot(2), first = terms.Spare.Slot(3), second = terms.Spare.Slot(4), means = terms.Spare.Slot(5);
        for (int i = 0; i < tile.Rows; i++)
        {
            // A probability that has rounded to 0 or 1 is still on its way there, unless the link really reaches them.
            means[i] = Scalar.Mean(eta[i]);
            inner[i] = Base.Link(HasTrials && means[i] is 0 or 1 && IsOnlyALimit(means[i]) ? Math.Clamp(means[i], 1e-300, Math.BitDecrement(1)) : means[i]);
        }

        Base.Means(inner[..tile.Rows], [], first, second);
        Base.Terms(tile, inner, [], kind, new RowTerms(Base, terms.All));
        for (int i = 0; i < tile.Rows; i++)
        {
            double once = Scalar.Derivative(eta[i]) / first[i], twice = (Scalar.Second(eta[i]) - (second[i] * once * once)) / first[i];
            terms.LogLikelihood[i] = double.IsFinite(inner[i]) ? terms.LogLikelihood[i] : double.NegativeInfinity;
            terms.Weight()[i] = (terms.Weight()[i] * once * once) - (kind == InformationKind.Observed ? terms.Score()[i] * twice : 0);
            terms.Score()[i] *= once;
            terms.LogWeightDerivative[i] = once == 0 ? 0 : (terms.LogWeightDerivative[i] * once) + (2 * twice / once);
        }
    }

    public override double Saturated(double response, double precomputed, ReadOnlySpan<double> extras) => Base.Saturated(response, precomputed, extras);

    public override void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second) => Scalar.Means(eta, mean, derivative, second);

    public override double Link(double mean) => Scalar.Link(mean);

    public override RowCondition Condition(double response, double precomputed, int index) =>
        Base.Condition(response, precomputed, index) is var condition && Scalar.Link(1) > 0 ? condition : new(condition.Falling, condition.Rising, condition.IsEquality);

    /// <summary>Nothing is known of it, so the rows are always searched for a separation.</summary>
    public override double LargestWeightRatio(double[] extras) => double.PositiveInfinity;

    /// <summary>Rounding leaves some links, such as the tangent, short of infinity.</summary>
    private bool IsOnlyALimit(double mean) => Math.Abs(Scalar.Link(mean)) > 1e15;

    private double MeanResponse(Totals totals) => HasTrials ? (totals.Responses + 0.5) / (totals.Responses + totals.Failures + 1) : totals.Responses / totals.Observations;
}
