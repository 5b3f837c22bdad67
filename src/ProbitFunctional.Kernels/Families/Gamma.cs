using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>Positive amounts with mean μ and variance μ² / ν. The dispersion is 1 / ν.</summary>
internal sealed record Gamma<TLink> : PowerVariance<TLink, Gamma<TLink>.Formula>
    where TLink : struct, IMeanLink
{
    public override string Name => "gamma";

    public override string Title => "Gamma";

    protected override double Power => 2;

    public override string? Problem(double response, double trials) => response is > 0 and < 1e140 ? null
        : "a Gamma response is above zero, and below 1e140" + (response == 0 ? ". For amounts with zeros, use the Tweedie family with a power between 1 and 2" : "");

    public override void Summarise(Tile tile, Span<double> frequencies, Totals totals)
    {
        base.Summarise(tile, frequencies, totals);
        totals.Saturated -= Slot.Dot(frequencies, tile.Values.Slot(tile.Layout.PrecomputedSlot), tile.Padded);
    }

    /// <summary>At the dispersion's own maximum, by Newton's method on its logarithm, in which the likelihood is concave.</summary>
    public override (double Value, double Derivative) LogLikelihood(double pass, Totals totals)
    {
        double mean = pass / totals.Observations, log = Math.Log(-2 * mean), step = 1;
        if (!double.IsFinite(log))
        {
            return (mean >= 0 ? double.PositiveInfinity : mean, 1);
        }

        for (int left = 100; left > 0 && Math.Abs(step) > 1e-9; left--)
        {
            (_, double first, double second) = Normaliser(log);
            double scaled = mean * Math.Exp(-log);
            log += step = (scaled - first) / (scaled + second);
        }

        return ((pass * Math.Exp(-log)) + (totals.Observations * Normaliser(log).Value) + totals.Constant, Math.Exp(-log));
    }

    public override FamilyKernel WithDispersion() => new WithDispersion(this, (_, logDispersion) => Normaliser(logDispersion), IsSameForAllRows: true);

    /// <summary>ν log ν − ν − log Γ(ν), and two derivatives by the log of the dispersion.</summary>
    private static (double Value, double First, double Second) Normaliser(double logDispersion)
    {
        double shape = Math.Exp(-logDispersion);
        (double value, double first, double second) = Stirling.Remainder(shape);
        return ((-0.5 * (Math.Log(Math.Tau) + logDispersion)) - value, (shape * first) - 0.5, -shape * (first + (shape * second)));
    }

    internal readonly struct Formula : IRowFormula
    {
        [MethodImpl(Compile.Inline)]
        public static Terms<T> At<T>(T eta, T response, T precomputed, double setting)
            where T : struct, ILanes<T>
        {
            T logRatio = precomputed - TLink.LogMean(eta, out T derivative, out T second);
            Terms<T> terms;
            terms.Observed = Elementary<T>.Exp(logRatio, out terms.Score);
            terms.LogLikelihood = logRatio - terms.Score;
            terms.Expected = 1.0;
            terms.LogWeightDerivative = 0.0;
            return ByEta(terms, derivative, second);
        }
    }
}
