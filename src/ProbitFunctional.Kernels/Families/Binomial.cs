using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>One of a trial's two outcomes, with probability P(η).</summary>
internal struct Outcome<T>
{
    /// <summary>log P.</summary>
    public T Log;

    /// <summary>The size of the derivative of log P.</summary>
    public T Slope;

    /// <summary>Minus the second derivative of log P, over <see cref="Slope"/>. It stays finite where both underflow.</summary>
    public T Bend;
}

/// <summary>A link gives both outcomes, so that nobody subtracts a probability from 1.</summary>
internal interface ILink<T>
    where T : struct, ILanes<T>
{
    static abstract void At(T eta, out Outcome<T> success, out Outcome<T> failure);
}

/// <summary>Successes and failures; a binary row has one of either.</summary>
internal readonly struct Binomial<TLink, T> : IFamily<T>
    where TLink : struct, ILink<T>
    where T : struct, ILanes<T>
{
    [MethodImpl(Compile.Inline)]
    public static Terms<T> At(T eta, T response, T companion)
    {
        TLink.At(eta, out Outcome<T> success, out Outcome<T> failure);
        T up = response * success.Slope;
        T down = Times(companion, failure.Slope);
        Terms<T> terms;
        terms.LogLikelihood = Times(response, success.Log) + Times(companion, failure.Log);
        terms.Slope = up - down;
        terms.Expected = (response + companion) * Times(success.Slope, failure.Slope);
        terms.Observed = T.MultiplyAdd(up, success.Bend, down * failure.Bend);
        terms.Tilt = failure.Bend - success.Bend;
        return terms;
    }

    /// <summary>A product in which 0 × ∞ is 0: an outcome that did not occur may be impossible.</summary>
    [MethodImpl(Compile.Inline)]
    private static T Times(T count, T value) => T.IfEqual(count, 0.0, 0.0, count * value);
}

/// <summary>For links that are symmetric about zero, and are computed at |η|.</summary>
internal static class Symmetric<T>
    where T : struct, ILanes<T>
{
    [MethodImpl(Compile.Inline)]
    public static Outcome<T> BySign(T eta, Outcome<T> ifNegative, Outcome<T> otherwise)
    {
        Outcome<T> outcome;
        outcome.Log = T.IfLess(eta, 0.0, ifNegative.Log, otherwise.Log);
        outcome.Slope = T.IfLess(eta, 0.0, ifNegative.Slope, otherwise.Slope);
        outcome.Bend = T.IfLess(eta, 0.0, ifNegative.Bend, otherwise.Bend);
        return outcome;
    }
}
