using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Asks for memory that a later loop will read, so that it arrives while this one computes. Distances are in doubles. An
/// address past the design is harmless, since a prefetch never faults.
/// </summary>
internal static unsafe class Prefetch
{
    // The doubles in a cache line.
    private const int Line = 8;

    /// <summary>At row <paramref name="i"/> of a loop over a tile's rows, asks for that share of the four slots at this distance.</summary>
    [MethodImpl(Compile.Inline)]
    public static void FourSlots<T>(ref double from, int distance, int i)
        where T : struct, ILanes<T>
    {
        TwoLines(ref from, distance + (4 * i));
        if (T.Count == Line)
        {
            TwoLines(ref from, distance + (4 * i) + (2 * Line));
        }
    }

    /// <summary>The same for twice as many, beside a loop that has much to compute.</summary>
    [MethodImpl(Compile.Inline)]
    public static void EightSlots<T>(ref double from, int distance, int i)
        where T : struct, ILanes<T>
    {
        FourSlots<T>(ref from, distance, i);
        FourSlots<T>(ref from, distance + (4 * Tile.Capacity), i);
    }

    [MethodImpl(Compile.Inline)]
    public static void FourLines(ref double from, int distance)
    {
        TwoLines(ref from, distance);
        TwoLines(ref from, distance + (2 * Line));
    }

    [MethodImpl(Compile.Inline)]
    private static void TwoLines(ref double from, int distance)
    {
        if (Sse.IsSupported)
        {
            double* ahead = (double*)Unsafe.AsPointer(ref from) + distance;
            Sse.Prefetch1(ahead);
            Sse.Prefetch1(ahead + Line);
        }
    }
}
