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

    /// <summary>Copies four columns of four rows, from a column on. Each column goes a stride beyond the one before. It needs AVX.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Transpose(ref double first, ref double second, ref double third, ref double fourth, nuint column, ref double target, nuint stride)
    {
        Vector256<double> a = Vector256.LoadUnsafe(ref first, column), b = Vector256.LoadUnsafe(ref second, column);
        Vector256<double> c = Vector256.LoadUnsafe(ref third, column), d = Vector256.LoadUnsafe(ref fourth, column);
        Vector256<double> evenFirst = Avx.UnpackLow(a, b), oddFirst = Avx.UnpackHigh(a, b), evenSecond = Avx.UnpackLow(c, d), oddSecond = Avx.UnpackHigh(c, d);
        Avx.Permute2x128(evenFirst, evenSecond, 0x20).StoreUnsafe(ref target);
        Avx.Permute2x128(oddFirst, oddSecond, 0x20).StoreUnsafe(ref target, stride);
        Avx.Permute2x128(evenFirst, evenSecond, 0x31).StoreUnsafe(ref target, 2 * stride);
        Avx.Permute2x128(oddFirst, oddSecond, 0x31).StoreUnsafe(ref target, 3 * stride);
    }
}
