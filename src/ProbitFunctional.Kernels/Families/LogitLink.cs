using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>P = 1 / (1 + exp(−η)).</summary>
internal readonly struct LogitLink<T> : ILink<T>
    where T : struct, ILanes<T>
{
    [MethodImpl(Compile.Inline)]
    public static void At(T eta, out Outcome<T> success, out Outcome<T> failure)
    {
        T z = T.Abs(eta);
        T odds = Elementary<T>.Exp(-z, out _);
        T total = odds + 1.0;
        T body = 1.0 / total;
        T tail = odds * body;

        Outcome<T> likely;
        likely.Log = -Elementary<T>.Log(total, odds);
        likely.Slope = tail;
        likely.Bend = body;

        Outcome<T> unlikely;
        unlikely.Log = likely.Log - z;
        unlikely.Slope = body;
        unlikely.Bend = tail;

        success = Symmetric<T>.BySign(eta, unlikely, likely);
        failure = Symmetric<T>.BySign(eta, likely, unlikely);
    }
}
