using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>An inverse link for a vector of rows.</summary>
internal interface IInverseLink
{
    /// <summary>Returns μ, and gives dμ/dη and d²μ/dη².</summary>
    static abstract T Mean<T>(T eta, out T derivative, out T second)
        where T : struct, ILanes<T>;
}

/// <summary>The vector loop behind <see cref="FamilyKernel.Means"/>.</summary>
internal static class VectorMeans<TLink>
    where TLink : struct, IInverseLink
{
    public static void Write(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second)
    {
        if (Wide.IsSupported)
        {
            Write<Wide>(eta, mean, derivative, second);
        }
        else
        {
            Write<Native>(eta, mean, derivative, second);
        }
    }

    private static void Write<T>(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second)
        where T : struct, ILanes<T>
    {
        int whole = eta.Length - (eta.Length % T.Count), rest = eta.Length - whole;
        Loop<T>(eta[..whole], mean, derivative, second);
        if (rest > 0)
        {
            Span<double> last = stackalloc double[3 * T.Count];
            Span<double> lastMean = last[..T.Count], lastDerivative = last.Slice(T.Count, T.Count), lastSecond = last[(2 * T.Count)..];
            eta[whole..].CopyTo(lastDerivative);
            Loop<T>(lastDerivative, lastMean, lastDerivative, lastSecond);
            Append(lastMean[..rest], mean, whole);
            Append(lastDerivative[..rest], derivative, whole);
            Append(lastSecond[..rest], second, whole);
        }
    }

    private static void Append(Span<double> values, Span<double> target, int start)
    {
        if (!target.IsEmpty)
        {
            values.CopyTo(target[start..]);
        }
    }

    [MethodImpl(Compile.Loop)]
    private static void Loop<T>(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < eta.Length; i += T.Count)
        {
            Store(TLink.Mean(T.Load(ref GetReference(eta), i), out T once, out T twice), mean, i);
            Store(once, derivative, i);
            Store(twice, second, i);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void Store<T>(T value, Span<double> target, int index)
        where T : struct, ILanes<T>
    {
        if (!target.IsEmpty)
        {
            T.Store(value, ref GetReference(target.Slice(index, T.Count)), 0);
        }
    }
}
