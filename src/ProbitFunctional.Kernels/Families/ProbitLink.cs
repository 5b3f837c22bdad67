using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>P = Φ(η). Everything follows from the density φ(z) and the hazard φ(z) / Φ(−z) at z = |η|.</summary>
internal readonly struct ProbitLink<T> : ILink<T>
    where T : struct, ILanes<T>
{
    private const double LogRootTwoPi = 0.9189385332046728;

    [MethodImpl(Compile.Inline)]
    public static void At(T eta, out Outcome<T> success, out Outcome<T> failure)
    {
        T z = T.Abs(eta);
        T t = Approximations<T>.HazardPivot / (z + Approximations<T>.HazardPivot);
        T excess = t * Approximations<T>.HazardExcess(T.MultiplyAdd(t, 2.0, -1.0));
        T hazard = z + excess;
        T logDensity = T.MultiplyAdd(z * -0.5, z, -LogRootTwoPi);
        T density = Elementary<T>.Exp(logDensity, out _);
        T tail = density / hazard;
        T body = 1.0 - tail;

        Outcome<T> unlikely;
        unlikely.Log = logDensity - Elementary<T>.Log(hazard, hazard - 1.0);
        unlikely.Slope = hazard;
        unlikely.Bend = excess;

        Outcome<T> likely;
        likely.Log = Elementary<T>.Log(body, -tail);
        likely.Slope = density / body;
        likely.Bend = likely.Slope + z;

        success = Symmetric<T>.BySign(eta, unlikely, likely);
        failure = Symmetric<T>.BySign(eta, likely, unlikely);
    }
}
