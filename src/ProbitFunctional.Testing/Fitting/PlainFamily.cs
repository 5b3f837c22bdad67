using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ProbitFunctional.Testing;

/// <summary>A log-likelihood, its derivative by η, and minus its second derivative.</summary>
internal readonly record struct Terms(double Value, double Score, double Curvature);

/// <summary>The families as the textbooks have them, one row at a time. The laws judge by this, which shares no code with the library.</summary>
internal static class PlainFamily
{
    /// <summary>The terms of one row of weight 1, without the constant.</summary>
    public static Terms At(Family family, double eta, double y, double trials)
    {
        if (family == Family.Poisson)
        {
            double mean = Math.Exp(eta);
            return new((y * eta) - mean, y - mean, mean);
        }

        // An outcome that did not occur adds nothing, even where its logarithm is infinite.
        Terms success = y > 0 ? Success(family, eta) : default, failure = y < trials ? Failure(family, eta) : default;
        double failures = trials - y;
        return new(
            (y * success.Value) + (failures * failure.Value),
            (y * success.Score) + (failures * failure.Score),
            (y * success.Curvature) + (failures * failure.Curvature));
    }

    /// <summary>log C(trials, y), or −log y! for a count.</summary>
    public static double Constant(Family family, double y, double trials) => family == Family.Poisson
        ? -SpecialFunctions.GammaLn(y + 1)
        : trials == 1 ? 0 : SpecialFunctions.GammaLn(trials + 1) - SpecialFunctions.GammaLn(y + 1) - SpecialFunctions.GammaLn(trials - y + 1);

    /// <summary>A response drawn at η. A Poisson mean is cut at a million, so that the count fits an integer.</summary>
    public static double Draw(Family family, double eta, double trials, Random random) => family == Family.Poisson
        ? Poisson.Sample(random, Math.Clamp(Math.Exp(eta), double.Epsilon, 1e6))
        : Binomial.Sample(random, Math.Exp(Success(family, eta).Value), (int)trials);

    private static Terms Success(Family family, double eta) => family switch
    {
        Family.Probit => LogNormalCdf(eta),
        Family.Logit => LogLogistic(eta),
        _ => LogGumbel(eta),
    };

    private static Terms Failure(Family family, double eta)
    {
        if (family == Family.CLogLog)
        {
            double hazard = Math.Exp(eta);
            return new(-hazard, -hazard, hazard);
        }

        Terms mirrored = Success(family, -eta);
        return mirrored with { Score = -mirrored.Score };
    }

    private static Terms LogNormalCdf(double eta)
    {
        double logDensity = (-eta * eta / 2) - Constants.LogSqrt2Pi;
        if (eta > -10)
        {
            double tail = SpecialFunctions.Erfc(Math.Abs(eta) / Constants.Sqrt2) / 2;
            double value = eta < 0 ? Math.Log(tail) : SpecialFunctions.Log1p(-tail);
            double ratio = Math.Exp(logDensity - value);
            return new(value, ratio, ratio * (ratio + eta));
        }

        // Laplace's continued fraction: φ/Φ = t + 1 / (t + 2 / (t + 3 / …)) with t = −η.
        double excess = 0;
        for (int k = 30; k >= 1; k--)
        {
            excess = k / (excess - eta);
        }

        return new(logDensity - Math.Log(excess - eta), excess - eta, (excess - eta) * excess);
    }

    private static Terms LogLogistic(double eta)
    {
        double value = Math.Min(eta, 0) - SpecialFunctions.Log1p(Math.Exp(-Math.Abs(eta)));
        double complement = 1 / (1 + Math.Exp(eta));
        return new(value, complement, Math.Exp(value) * complement);
    }

    /// <summary>log(1 − exp(−h)) with h = exp(η).</summary>
    private static Terms LogGumbel(double eta)
    {
        double hazard = Math.Exp(Math.Min(eta, 700));
        if (hazard < 1e-6)
        {
            return new(eta - (hazard / 2) + (hazard * hazard / 24), 1 - (hazard / 2) + (hazard * hazard / 12), hazard / 2);
        }

        double value = hazard < 1 ? Math.Log(2 * Math.Sinh(hazard / 2)) - (hazard / 2) : SpecialFunctions.Log1p(-Math.Exp(-hazard));
        double score = Math.Exp(eta - hazard - value);
        return new(value, score, score * (hazard + score - 1));
    }
}
