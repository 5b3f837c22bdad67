using System.Globalization;
using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Amounts with mean μ and variance dispersion × μ^q, for a q above 1 other than 2. Below 2 they are Poisson sums of Gamma
/// amounts, and may be zero. The density has no closed form, so a fit reports no likelihood.
/// </summary>
internal sealed record Tweedie<TLink>(double VariancePower) : PowerVariance<TLink, Tweedie<TLink>.Formula>
    where TLink : struct, IMeanLink
{
    public override string Name => string.Create(CultureInfo.InvariantCulture, $"tweedie:{Power}");

    public override string Title => string.Create(CultureInfo.InvariantCulture, $"Tweedie {Power}");

    public override bool HasLikelihood => false;

    protected override double Power => VariancePower;

    public override string? Problem(double response, double trials) =>
        response < 1e140 && (response > 0 || (response == 0 && Power < 2)) ? null
        : $"a Tweedie response with this power is {(Power < 2 ? "0 or more" : "above zero")}, and below 1e140";

    public override FamilyKernel? WithDispersion() => Power < 2 ? new WithDispersion(this, Normaliser, IsSameForAllRows: false) : null;

    /// <summary>
    /// The log density at μ = y, and two derivatives by the log of the dispersion φ. It is the sum over the number j of
    /// Gamma amounts (Dunn and Smyth, 2005), whose terms are a bell around j = λ = y^(2−q) / (φ (2 − q)).
    /// </summary>
    private (double Value, double First, double Second) Normaliser(double response, double logDispersion)
    {
        if (response == 0)
        {
            return (0, 0, 0);
        }

        double shape = (2 - Power) / (Power - 1), rate = Math.Exp(((2 - Power) * Math.Log(response)) - logDispersion) / (2 - Power);
        double width = Math.Sqrt(rate / (1 + shape)), peak = Math.Max(1, Math.Round(rate));
        if (!(rate is > 0 and < 1e15))
        {
            return (double.NegativeInfinity, 0, 0);
        }

        // log of Poisson(j; λ) × y × Gamma(y; j × shape), with the large terms cancelled on paper.
        double Term(double j) =>
            ((1 + shape) * (j - rate - (j * Math.Log(j / rate)))) + (0.5 * Math.Log(shape)) - Math.Log(Math.Tau)
            - Stirling.Remainder(j).Value - Stirling.Remainder(j * shape).Value;

        // A smooth bell sums to the same from every few terms, so a wide one costs no more.
        double stride = Math.Max(1, Math.Floor(width / 3)), top = Term(peak), total = 0, first = 0, second = 0;
        foreach (double direction in (ReadOnlySpan<double>)[stride, -stride])
        {
            double share = 1;
            for (double j = direction > 0 ? peak : peak - stride; j >= 1 && share > 1e-17; j += direction)
            {
                share = Math.Exp(Term(j) - top);
                (total, first, second) = (total + share, first + (share * (j - rate)), second + (share * (j - rate) * (j - rate)));
            }
        }

        double excess = first / total, variance = (second / total) - (excess * excess);
        return (top + Math.Log(total * stride / response), -(1 + shape) * excess, (1 + shape) * (((1 + shape) * variance) - rate));
    }

    internal readonly struct Formula : IRowFormula
    {
        /// <summary>With r = log(μ / y), the term is y^(2−q) ((e^((1−q)r) − 1) / (1−q) − (e^((2−q)r) − 1) / (2−q)).</summary>
        [MethodImpl(Compile.Inline)]
        public static Terms<T> At<T>(T eta, T response, T precomputed, double setting)
            where T : struct, ILanes<T>
        {
            double a = 1 - setting, b = 2 - setting;
            T logRatio = TLink.LogMean(eta, out T derivative, out T second) - precomputed;
            T scale = Elementary<T>.Exp(precomputed * b, out _);
            T left = Elementary<T>.Exp(logRatio * a, out T leftExcess), right = Elementary<T>.Exp(logRatio * b, out T rightExcess);
            Terms<T> terms;
            terms.LogLikelihood = T.IfEqual(response, 0.0, right * (-1 / b), scale * ((leftExcess * (1 / a)) - (rightExcess * (1 / b))));
            terms.Score = T.IfEqual(response, 0.0, -right, scale * (leftExcess - rightExcess));
            terms.Expected = scale * right;
            terms.Observed = (terms.Expected * b) - T.IfEqual(response, 0.0, 0.0, scale * left * a);
            terms.LogWeightDerivative = b;
            return ByEta(terms, derivative, second);
        }
    }
}
