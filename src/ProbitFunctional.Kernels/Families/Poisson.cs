using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Counts with mean μ = exp(η). The log-likelihood is taken from its greatest value, at μ = y, so that counts in the
/// billions lose no digits.
/// </summary>
internal readonly struct Poisson<T> : IFamily<T>
    where T : struct, ILanes<T>
{
    [MethodImpl(Compile.Inline)]
    public static Terms<T> At(T eta, T response, T companion)
    {
        T logRatio = eta - companion;
        T ratio = Elementary<T>.Exp(logRatio, out T excess);
        Terms<T> terms;
        terms.LogLikelihood = T.IfEqual(response, 0.0, -ratio, response * (logRatio - excess));
        terms.Slope = -T.IfEqual(response, 0.0, ratio, response * excess);
        terms.Expected = T.IfEqual(response, 0.0, ratio, response * ratio);
        terms.Observed = terms.Expected;
        terms.Tilt = 1.0;
        return terms;
    }
}
