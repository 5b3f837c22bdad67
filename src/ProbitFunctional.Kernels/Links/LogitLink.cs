using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>P = 1 / (1 + exp(−η)).</summary>
internal readonly struct LogitLink : ISymmetricLink
{
    public static string Name => "logit";

    public static string Title => "Logit";

    public static bool IsCanonical => true;

    public static (double Mean, double Derivative) AtZero => (0.5, 0.25);

    public static double LargestScore => 1;

    public static bool HasFactors => true;

    /// <summary>P(1 − P)(1 − 2P) is at most √3 / 18.</summary>
    public static ThirdDerivativeBound ThirdDerivative(double successes, double failures) => new(0.09623 * (successes + failures), 0);

    public static double Link(double mean) => Math.Log(mean / (1 - mean));

    public static double MeanAt(double eta) => 1 / (1 + Math.Exp(-eta));

    public static void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second) =>
        VectorMeans<SuccessProbability<LogitLink>>.Write(eta, mean, derivative, second);

    [MethodImpl(Compile.Inline)]
    public static Outcome<T> Success<T>(T eta)
        where T : struct, ILanes<T>
    {
        At(eta, out Outcome<T> success, out _);
        return success;
    }

    [MethodImpl(Compile.Inline)]
    public static void At<T>(T eta, out Outcome<T> success, out Outcome<T> failure)
        where T : struct, ILanes<T>
    {
        T z = T.Abs(eta);
        T odds = Elementary<T>.Exp(-z, out _);
        T total = odds + 1.0;
        T body = 1.0 / total;
        T tail = odds * body;

        Outcome<T> likely;
        likely.Log = -Elementary<T>.Log(total, odds);
        likely.Score = tail;
        likely.CurvatureRatio = body;

        Outcome<T> unlikely;
        unlikely.Log = likely.Log - z;
        unlikely.Score = body;
        unlikely.CurvatureRatio = tail;

        success = Symmetric<T>.BySign(eta, unlikely, likely);
        failure = Symmetric<T>.BySign(eta, likely, unlikely);
    }

    /// <summary>P = exp(min(margin, 0)) / (1 + exp(−|margin|)).</summary>
    [MethodImpl(Compile.Inline)]
    public static T Factor<T>(T margin, out T exponent)
        where T : struct, ILanes<T>
    {
        exponent = T.IfLess(margin, 0.0, margin, 0.0);
        return 1.0 / (Elementary<T>.Exp(-T.Abs(margin), out _) + 1.0);
    }

    [MethodImpl(Compile.Inline)]
    public static Trial<T> Trial<T>(T margin)
        where T : struct, ILanes<T>
    {
        T odds = Elementary<T>.Exp(-T.Abs(margin), out _), body = 1.0 / (odds + 1.0), tail = odds * body;
        Trial<T> trial;
        trial.Exponent = T.IfLess(margin, 0.0, margin, 0.0);
        trial.Factor = body;
        trial.Score = T.IfLess(margin, 0.0, body, tail);
        trial.CurvatureRatio = T.IfLess(margin, 0.0, tail, body);
        trial.Weight = body * tail;
        return trial;
    }
}
