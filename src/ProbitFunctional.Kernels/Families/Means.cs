using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>The inverse link and its derivatives, from the same functions as the likelihood.</summary>
internal static class Means
{
    private interface ICurve<T>
        where T : struct, ILanes<T>
    {
        /// <summary>Returns μ, and gives dμ/dη and d²μ/dη².</summary>
        static abstract T At(T eta, out T slope, out T bend);
    }

    /// <summary>For each η, of any number: the mean μ, dμ/dη and d²μ/dη². An empty span is not written, and a span may be η's own.</summary>
    public static void At(FamilyKind family, ReadOnlySpan<double> eta, Span<double> mean, Span<double> slope, Span<double> bend)
    {
        if (Wide.IsSupported)
        {
            At<Wide>(family, eta, mean, slope, bend);
        }
        else
        {
            At<Native>(family, eta, mean, slope, bend);
        }
    }

    private static void At<T>(FamilyKind family, ReadOnlySpan<double> eta, Span<double> mean, Span<double> slope, Span<double> bend)
        where T : struct, ILanes<T>
    {
        int whole = eta.Length - (eta.Length % T.Count), rest = eta.Length - whole;
        Dispatch<T>(family, eta[..whole], mean, slope, bend);
        if (rest > 0)
        {
            Span<double> last = stackalloc double[3 * T.Count];
            Span<double> lastMean = last[..T.Count], lastSlope = last.Slice(T.Count, T.Count), lastBend = last[(2 * T.Count)..];
            eta[whole..].CopyTo(lastSlope);
            Dispatch<T>(family, lastSlope, mean.IsEmpty ? [] : lastMean, lastSlope, lastBend);
            Append(lastMean[..rest], mean, whole);
            Append(lastSlope[..rest], slope, whole);
            Append(lastBend[..rest], bend, whole);
        }
    }

    private static void Append(Span<double> values, Span<double> target, int start)
    {
        if (!target.IsEmpty)
        {
            values.CopyTo(target[start..]);
        }
    }

    private static void Dispatch<T>(FamilyKind family, ReadOnlySpan<double> eta, Span<double> mean, Span<double> slope, Span<double> bend)
        where T : struct, ILanes<T>
    {
        switch (family)
        {
            case FamilyKind.Probit when mean.IsEmpty:
                Loop<NormalDensity<T>, T>(eta, mean, slope, bend);
                break;
            case FamilyKind.Probit:
                Loop<Probability<ProbitLink<T>, T>, T>(eta, mean, slope, bend);
                break;
            case FamilyKind.Logit:
                Loop<Probability<LogitLink<T>, T>, T>(eta, mean, slope, bend);
                break;
            case FamilyKind.CLogLog:
                Loop<Probability<CLogLogLink<T>, T>, T>(eta, mean, slope, bend);
                break;
            default:
                Loop<Count<T>, T>(eta, mean, slope, bend);
                break;
        }
    }

    [MethodImpl(Compile.Loop)]
    private static void Loop<TCurve, T>(ReadOnlySpan<double> eta, Span<double> mean, Span<double> slope, Span<double> bend)
        where TCurve : struct, ICurve<T>
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < eta.Length; i += T.Count)
        {
            Write(TCurve.At(T.Load(ref GetReference(eta), i), out T first, out T second), mean, i);
            Write(first, slope, i);
            Write(second, bend, i);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void Write<T>(T value, Span<double> target, int index)
        where T : struct, ILanes<T>
    {
        if (!target.IsEmpty)
        {
            T.Store(value, ref GetReference(target.Slice(index, T.Count)), 0);
        }
    }

    /// <summary>The two outcomes' slopes are μ′/μ and μ′/(1 − μ), so μ follows from them without a logarithm.</summary>
    private readonly struct Probability<TLink, T> : ICurve<T>
        where TLink : struct, ILink<T>
        where T : struct, ILanes<T>
    {
        [MethodImpl(Compile.Inline)]
        public static T At(T eta, out T slope, out T bend)
        {
            TLink.At(eta, out Outcome<T> success, out Outcome<T> failure);
            T mean = T.IfEqual(success.Slope, 0.0, 1.0, failure.Slope / (success.Slope + failure.Slope));
            slope = mean * success.Slope;
            bend = slope * (success.Slope - success.Bend);
            return mean;
        }
    }

    /// <summary>The probit's derivatives alone, which need no division. Effects over many draws spend their time here.</summary>
    private readonly struct NormalDensity<T> : ICurve<T>
        where T : struct, ILanes<T>
    {
        private const double OverRootTwoPi = 0.3989422804014327;

        [MethodImpl(Compile.Inline)]
        public static T At(T eta, out T slope, out T bend)
        {
            slope = Elementary<T>.Exp(eta * -0.5 * eta, out _) * OverRootTwoPi;
            bend = -eta * slope;
            return double.NaN;
        }
    }

    private readonly struct Count<T> : ICurve<T>
        where T : struct, ILanes<T>
    {
        [MethodImpl(Compile.Inline)]
        public static T At(T eta, out T slope, out T bend) => slope = bend = Elementary<T>.Exp(eta, out _);
    }
}
