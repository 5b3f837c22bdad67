using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>P = 1 − exp(−u), where u = exp(η).</summary>
internal readonly struct CLogLogLink : ILink
{
    // Below this η, P equals u to the last bit.
    private const double Tiny = -40;

    public static string Name => "cloglog";

    public static string Title => "Complementary log-log";

    public static (double Mean, double Derivative) AtZero => (1 - (1 / Math.E), 1 / Math.E);

    public static double LargestScore => 760;

    /// <summary>That of a success is at most 0.4261, found numerically, and that of a failure is −exp(η).</summary>
    public static ThirdDerivativeBound ThirdDerivative(double successes, double failures) => new(0.4262 * successes, failures);

    public static double Link(double mean) => Math.Log(-Scalars.Log1p(-mean));

    /// <summary>Below a hazard of 0.001 the subtraction would lose three digits, and five terms of its series lose none.</summary>
    public static double MeanAt(double eta) => Math.Exp(eta) is var h && h < 1e-3
        ? h * (1 - (h / 2 * (1 - (h / 3 * (1 - (h / 4 * (1 - (h / 5))))))))
        : 1 - Math.Exp(-h);

    public static void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second) =>
        VectorMeans<SuccessProbability<CLogLogLink>>.Write(eta, mean, derivative, second);

    [MethodImpl(Compile.Inline)]
    public static void At<T>(T eta, out Outcome<T> success, out Outcome<T> failure)
        where T : struct, ILanes<T>
    {
        T u = Elementary<T>.Exp(eta, out _);
        T complement = Elementary<T>.Exp(-u, out T minusP);
        T p = -minusP;
        success.Log = T.IfLess(eta, Tiny, eta, Elementary<T>.Log(p, -complement));
        success.Score = T.IfLess(eta, Tiny, 1.0, Elementary<T>.Exp(eta - u, out _) / p);

        // The curvature ratio is u / P − 1, which cancels for a small u. Its series has the Bernoulli numbers.
        T u2 = u * u;
        T series = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(u2, -1.0 / 1209600, 1.0 / 30240), u2, -1.0 / 720), u2, 1.0 / 12);
        T finite = T.IfLess(u, double.MaxValue, u, double.MaxValue);
        success.CurvatureRatio = T.IfLess(u, 0.1, T.MultiplyAdd(series, u2, u * 0.5), success.Score + finite - 1.0);

        failure.Log = -u;
        failure.Score = u;
        failure.CurvatureRatio = 1.0;
    }
}
