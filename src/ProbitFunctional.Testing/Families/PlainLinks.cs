using MathNet.Numerics;

namespace ProbitFunctional.Testing;

/// <summary>A log-likelihood, its derivative by η, and minus its second derivative.</summary>
internal readonly record struct Terms(double Value, double Score, double Curvature);

/// <summary>The log probability of each outcome under the built-in links, as the textbooks have them.</summary>
internal static class PlainLinks
{
    public static Terms Success(Family family, double eta) => family switch
    {
        Family.Probit => LogNormalCdf(eta),
        Family.Logit => LogLogistic(eta),
        _ => LogGumbel(eta),
    };

    public static Terms Failure(Family family, double eta)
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
