using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ProbitFunctional.Kernels;

/// <summary>What the x86 widths share.</summary>
internal static class FourLanes
{
    /// <summary>Adding the vectors crosswise takes a third of the instructions that four separate sums do. It needs AVX.</summary>
    [MethodImpl(Compile.Inline)]
    public static void StoreSums(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d, ref double sums)
    {
        Vector256<double> first = Avx.UnpackLow(a, b) + Avx.UnpackHigh(a, b), second = Avx.UnpackLow(c, d) + Avx.UnpackHigh(c, d);
        (Avx.Permute2x128(first, second, 0x20) + Avx.Permute2x128(first, second, 0x31)).StoreUnsafe(ref sums);
    }
}
