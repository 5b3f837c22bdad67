using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ProbitFunctional.Testing;

/// <summary>Counts with variance μ + μ² / θ, by the finite sums that a whole count allows. θ may be infinite.</summary>
internal sealed class PlainNegativeBinomial : PlainFamily
{
    public override int Parameters(int columns) => columns + 1;

    public override RowShare At(double[] x, Row row, IReadOnlyList<double> parameters)
    {
        double eta = Eta(x, row, parameters), mu = Math.Exp(eta), y = row.Y, alpha = 1 / parameters[x.Length], spread = 1 + (alpha * mu);
        double log = SpecialFunctions.Log1p(alpha * mu), value = (y * (eta - log)) - (alpha == 0 ? mu : log / alpha), byAlpha = 0;
        for (int j = 1; j < y; j++)
        {
            (value, byAlpha) = (value + SpecialFunctions.Log1p(j * alpha), byAlpha + (j / (1 + (j * alpha))));
        }

        // θ's information is taken as that of a normal variance, which is near enough to measure distances by.
        double byTheta = alpha == 0 ? 0 : (alpha * mu / spread) - log + (alpha * alpha * ((y * mu / spread) - byAlpha));
        return new(
            alpha >= 0 ? value : double.NaN,
            [.. Times((y - mu) / spread, x), byTheta],
            [[.. Times(Math.Sqrt(mu / spread), x), 0], [.. Times(0, x), alpha * alpha * mu / spread / Math.Sqrt(2 + (2 * alpha))]]);
    }

    public override (double LogLikelihood, double Dispersion) Whole(double value, IReadOnlyList<Row> rows) =>
        (value - rows.Sum(row => row.Weight * SpecialFunctions.GammaLn(row.Y + 1)), 1);

    public override double Draw(double[] x, Row row, IReadOnlyList<double> parameters, Random random) => parameters[x.Length] is > 0 and var theta
        ? Poisson.Sample(random, Math.Clamp(Math.Exp(Eta(x, row, parameters)) * Gamma.Sample(random, theta, theta), double.Epsilon, 1e6))
        : double.NaN;
}
