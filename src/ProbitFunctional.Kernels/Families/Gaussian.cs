using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>Numbers with mean μ and a constant variance.</summary>
internal sealed record Gaussian<TLink> : PowerVariance<TLink, Gaussian<TLink>.Formula>
    where TLink : struct, IMeanLink
{
    public override string Name => "gaussian";

    public override string Title => "Gaussian";

    protected override double Power => 0;

    public override string? Problem(double response, double trials) =>
        Math.Abs(response) < 1e140 ? null : "a Gaussian response is a finite number, below 1e140 in size";

    public override void Prepare(Tile tile) => tile.Precomputed.Clear();

    /// <summary>At the variance's own maximum, which is the deviance over n.</summary>
    public override (double Value, double Derivative) LogLikelihood(double pass, Totals totals)
    {
        double variance = Math.Abs(2 * pass / totals.Observations);
        return (-0.5 * totals.Observations * (Math.Log(Math.Tau * variance) + 1), 1 / Math.Max(variance, 1e-300));
    }

    public override FamilyKernel WithDispersion() =>
        new WithDispersion(this, (_, logDispersion) => (-0.5 * (Math.Log(Math.Tau) + logDispersion), -0.5, 0), IsSameForAllRows: true);

    internal readonly struct Formula : IRowFormula
    {
        [MethodImpl(Compile.Inline)]
        public static Terms<T> At<T>(T eta, T response, T precomputed, double setting)
            where T : struct, ILanes<T>
        {
            T residual = response - TLink.Mean(eta, out T derivative, out T second);
            Terms<T> terms;
            terms.LogLikelihood = residual * residual * -0.5;
            terms.Score = residual * derivative;
            terms.Expected = derivative * derivative;
            terms.Observed = terms.Expected - (residual * second);
            terms.LogWeightDerivative = second * 2.0 / derivative;
            return terms;
        }
    }
}
