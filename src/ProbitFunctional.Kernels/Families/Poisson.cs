using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Counts with mean and variance μ. The log-likelihood is taken from its greatest value, at μ = y, so that counts in the
/// billions lose no digits.
/// </summary>
internal sealed record Poisson<TLink> : PowerVariance<TLink, Poisson<TLink>.Formula>
    where TLink : struct, IMeanLink
{
    public override string Name => "poisson";

    public override string Title => "Poisson";

    public override string? LinkName => TLink.Power == 0 ? null : TLink.Name;

    public override string MeanName => IsQuasi ? "mean" : "expected count";

    public override string? RatioName => TLink.Power == 0 ? "Rate ratio" : null;

    public override bool HasDispersion => IsQuasi;

    public override bool HasCountVariance => !IsQuasi;

    public override bool IsDiscrete => !IsQuasi;

    public override bool HasThirdDerivativeBound => TLink.Power == 0;

    protected override double Power => 1;

    public override string? Problem(double response, double trials) =>
        IsQuasi ? (response >= 0 && double.IsFinite(response) ? null : "a quasi-Poisson response is 0 or more")
        : Counts.IsCount(response) ? null
        : $"a Poisson response is {Counts.Support}";

    public override void Summarise(Tile tile, Span<double> frequencies, Totals totals)
    {
        base.Summarise(tile, frequencies, totals);
        totals.Saturated += IsQuasi ? 0 : Counts.Saturated(tile, frequencies);
    }

    /// <summary>With the log link, the third derivative of yη − exp(η).</summary>
    public override ThirdDerivativeBound ThirdDerivative(double response, double precomputed) => new(0, 1);

    internal readonly struct Formula : IRowFormula
    {
        [MethodImpl(Compile.Inline)]
        public static Terms<T> At<T>(T eta, T response, T precomputed, double setting)
            where T : struct, ILanes<T>
        {
            T logRatio = TLink.LogMean(eta, out T derivative, out T second) - precomputed;
            T ratio = Elementary<T>.Exp(logRatio, out T excess);
            Terms<T> terms;
            terms.LogLikelihood = T.IfEqual(response, 0.0, -ratio, response * (logRatio - excess));
            terms.Score = -T.IfEqual(response, 0.0, ratio, response * excess);
            terms.Expected = T.IfEqual(response, 0.0, ratio, response * ratio);
            terms.Observed = terms.Expected;
            terms.LogWeightDerivative = 1.0;
            return ByEta(terms, derivative, second);
        }
    }
}
