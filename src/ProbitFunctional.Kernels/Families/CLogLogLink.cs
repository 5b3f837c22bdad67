using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>P = 1 − exp(−u), where u = exp(η).</summary>
internal readonly struct CLogLogLink<T> : ILink<T>
    where T : struct, ILanes<T>
{
    // Below this η, P equals u to the last bit.
    private const double Tiny = -40;

    [MethodImpl(Compile.Inline)]
    public static void At(T eta, out Outcome<T> success, out Outcome<T> failure)
    {
        T u = Elementary<T>.Exp(eta, out _);
        T complement = Elementary<T>.Exp(-u, out T minusP);
        T p = -minusP;
        success.Log = T.IfLess(eta, Tiny, eta, Elementary<T>.Log(p, -complement));
        success.Slope = T.IfLess(eta, Tiny, 1.0, Elementary<T>.Exp(eta - u, out _) / p);

        // The bend is u / P − 1, which cancels for a small u. Its series has the Bernoulli numbers.
        T u2 = u * u;
        T series = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(u2, -1.0 / 1209600, 1.0 / 30240), u2, -1.0 / 720), u2, 1.0 / 12);
        T finite = T.IfLess(u, double.MaxValue, u, double.MaxValue);
        success.Bend = T.IfLess(u, 0.1, T.MultiplyAdd(series, u2, u * 0.5), success.Slope + finite - 1.0);

        failure.Log = -u;
        failure.Slope = u;
        failure.Bend = 1.0;
    }
}
