using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ProbitFunctional.Testing;

/// <summary>Successes out of trials, with a built-in link.</summary>
internal sealed class PlainBinomial(Family link, bool isQuasi) : PlainFamily
{
    public override bool HasTrials => true;

    /// <summary>What the sum of the rows' values lacks: log C(trials, y); for a quasi-likelihood, minus its greatest value.</summary>
    public static double Constant(Row row, bool isQuasi)
    {
        double Part(double count) => isQuasi ? (count > 0 ? count * Math.Log(count) : 0) : SpecialFunctions.GammaLn(count + 1);
        return row.Trials == 1 && !isQuasi ? 0 : Part(row.Trials) - Part(row.Y) - Part(row.Trials - row.Y);
    }

    public override RowShare At(double[] x, Row row, IReadOnlyList<double> parameters)
    {
        // An outcome that did not occur adds nothing, even where its logarithm is infinite.
        double eta = Eta(x, row, parameters), y = row.Y, failures = row.Trials - y;
        Terms success = y > 0 ? PlainLinks.Success(link, eta) : default, failure = failures > 0 ? PlainLinks.Failure(link, eta) : default;
        return OfOnePredictor(x, new(
            (y * success.Value) + (failures * failure.Value),
            (y * success.Score) + (failures * failure.Score),
            (y * success.Curvature) + (failures * failure.Curvature)));
    }

    public override (double LogLikelihood, double Dispersion) Whole(double value, IReadOnlyList<Row> rows) => (value + rows.Sum(row => row.Weight * Constant(row, isQuasi)), 1);

    public override double Draw(double[] x, Row row, IReadOnlyList<double> parameters, Random random) =>
        Binomial.Sample(random, Math.Exp(PlainLinks.Success(link, Eta(x, row, parameters)).Value), (int)row.Trials);
}
