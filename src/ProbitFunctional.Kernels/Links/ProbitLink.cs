using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>P = Φ(η). Everything follows from the density φ(z) and the hazard φ(z) / Φ(−z) at z = |η|.</summary>
internal readonly struct ProbitLink : ISymmetricLink
{
    private const double LogRootTwoPi = 0.9189385332046728;
    private const double OverRootTwoPi = 0.3989422804014327;

    public static string Name => "probit";

    public static string Title => "Probit";

    public static (double Mean, double Derivative) AtZero => (0.5, OverRootTwoPi);

    public static double LargestScore => 40;

    public static bool HasFactors => true;

    /// <summary>The third derivative of log Φ is largest at η = 1, where it is 0.2957.</summary>
    public static ThirdDerivativeBound ThirdDerivative(double successes, double failures) => new(0.296 * (successes + failures), 0);

    /// <summary>Newton's method on the log of the smaller tail, which is concave.</summary>
    public static double Link(double mean)
    {
        double tail = Math.Min(mean, 1 - mean), eta = 0, change = 1;
        for (int step = 0; step < 100 && tail > 0 && Math.Abs(change) > 1e-10; step++)
        {
            At<Native>(eta, out Outcome<Native> success, out _);
            eta += change = (Math.Log(tail) - success.Log.First) / success.Score.First;
        }

        return (tail > 0 ? eta : Math.Log(tail)) * (mean > 0.5 ? -1 : 1);
    }

    [MethodImpl(Compile.Loop)]
    public static double MeanAt(double eta) => SuccessProbability<ProbitLink>.Mean<Native>(eta, out _, out _).First;

    public static void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second)
    {
        if (mean.IsEmpty)
        {
            VectorMeans<Density>.Write(eta, mean, derivative, second);
        }
        else
        {
            VectorMeans<SuccessProbability<ProbitLink>>.Write(eta, mean, derivative, second);
        }
    }

    [MethodImpl(Compile.Inline)]
    public static void At<T>(T eta, out Outcome<T> success, out Outcome<T> failure)
        where T : struct, ILanes<T>
    {
        T z = T.Abs(eta);
        T excess = HazardExcess(z);
        T hazard = z + excess;
        T logDensity = T.MultiplyAdd(z * -0.5, z, -LogRootTwoPi);
        T density = Elementary<T>.Exp(logDensity, out _);
        T tail = density / hazard;
        T body = 1.0 - tail;

        Outcome<T> unlikely;
        unlikely.Log = logDensity - Elementary<T>.Log(hazard, hazard - 1.0);
        unlikely.Score = hazard;
        unlikely.CurvatureRatio = excess;

        Outcome<T> likely;
        likely.Log = Elementary<T>.Log(body, -tail);
        likely.Score = density / body;
        likely.CurvatureRatio = likely.Score + z;

        success = Symmetric<T>.BySign(eta, unlikely, likely);
        failure = Symmetric<T>.BySign(eta, likely, unlikely);
    }

    /// <summary>The side is chosen before the logarithm, so there is only one.</summary>
    [MethodImpl(Compile.Inline)]
    public static Outcome<T> Success<T>(T eta)
        where T : struct, ILanes<T>
    {
        T z = T.Abs(eta), excess = HazardExcess(z), hazard = z + excess;
        T logDensity = T.MultiplyAdd(z * -0.5, z, -LogRootTwoPi), density = Elementary<T>.Exp(logDensity, out _), tail = density / hazard;
        T log = Elementary<T>.Log(T.IfLess(eta, 0.0, hazard, 1.0 - tail), T.IfLess(eta, 0.0, hazard - 1.0, -tail));
        Outcome<T> success;
        success.Log = T.IfLess(eta, 0.0, logDensity - log, log);
        success.Score = T.IfLess(eta, 0.0, hazard, density / (1.0 - tail));
        success.CurvatureRatio = T.IfLess(eta, 0.0, excess, success.Score + z);
        return success;
    }

    [MethodImpl(Compile.Inline)]
    public static T Factor<T>(T margin, out T exponent)
        where T : struct, ILanes<T>
    {
        T z = T.Abs(margin);
        T tail = T.IfLess(NormalTail<T>.End, z, 0.0, NormalTail<T>.At(z));
        exponent = 0.0;
        return T.IfLess(margin, 0.0, tail, 1.0 - tail);
    }

    [MethodImpl(Compile.Inline)]
    public static Trial<T> Trial<T>(T margin)
        where T : struct, ILanes<T>
    {
        T z = T.Abs(margin), excess = HazardExcess(z), hazard = z + excess;
        T logDensity = T.MultiplyAdd(z * -0.5, z, -LogRootTwoPi), density = Elementary<T>.Exp(logDensity, out _);

        // Φ(z) = (hazard − density) / hazard. The two divisions do not wait for each other.
        T rest = hazard - density, likelyScore = density * hazard / rest;
        Trial<T> trial;
        trial.Exponent = T.IfLess(margin, 0.0, logDensity, 0.0);
        trial.Factor = T.IfLess(margin, 0.0, 1.0, rest) / hazard;
        trial.Score = T.IfLess(margin, 0.0, hazard, likelyScore);
        trial.CurvatureRatio = T.IfLess(margin, 0.0, excess, likelyScore + z);
        trial.Weight = hazard * likelyScore;
        return trial;
    }

    /// <summary>The hazard less z.</summary>
    [MethodImpl(Compile.Inline)]
    private static T HazardExcess<T>(T z)
        where T : struct, ILanes<T>
    {
        T t = Approximations<T>.HazardPivot / (z + Approximations<T>.HazardPivot);
        return t * Approximations<T>.HazardExcess(T.MultiplyAdd(t, 2.0, -1.0));
    }

    /// <summary>The derivatives alone, which need no division. Effects over many draws spend their time here.</summary>
    private readonly struct Density : IInverseLink
    {
        [MethodImpl(Compile.Inline)]
        public static T Mean<T>(T eta, out T derivative, out T second)
            where T : struct, ILanes<T>
        {
            derivative = Elementary<T>.Exp(eta * -0.5 * eta, out _) * OverRootTwoPi;
            second = -eta * derivative;
            return double.NaN;
        }
    }
}
