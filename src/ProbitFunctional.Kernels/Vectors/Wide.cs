using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ProbitFunctional.Kernels;

/// <summary>Eight lanes, for AVX-512, which <c>Vector&lt;T&gt;</c> does not use by default.</summary>
internal readonly struct Wide(Vector512<double> lanes) : ILanes<Wide>
{
    private readonly Vector512<double> lanes = lanes;

    public static int Count => Vector512<double>.Count;

    public static bool IsSupported => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    [MethodImpl(Compile.Inline)]
    public static implicit operator Wide(double value) => new(Vector512.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Wide operator +(Wide left, Wide right) => new(left.lanes + right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Wide operator -(Wide left, Wide right) => new(left.lanes - right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Wide operator *(Wide left, Wide right) => new(left.lanes * right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Wide operator /(Wide left, Wide right) => new(left.lanes / right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Wide operator &(Wide left, Wide right) => new(left.lanes & right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Wide operator |(Wide left, Wide right) => new(left.lanes | right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Wide operator -(Wide value) => new(-value.lanes);

    [MethodImpl(Compile.Inline)]
    public static Wide operator <<(Wide value, int bits) => new(value.lanes << bits);

    [MethodImpl(Compile.Inline)]
    public static Wide operator >>>(Wide value, int bits) => new(value.lanes >>> bits);

    [MethodImpl(Compile.Inline)]
    public static Wide Load(ref double start, int index) => new(Vector512.LoadUnsafe(ref start, (uint)index));

    [MethodImpl(Compile.Inline)]
    public static void Store(Wide value, ref double start, int index) => value.lanes.StoreUnsafe(ref start, (uint)index);

    [MethodImpl(Compile.Inline)]
    public static Wide MultiplyAdd(Wide a, Wide b, Wide c) => new(Vector512.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static Wide Abs(Wide value) => new(Vector512.Abs(value.lanes));

    [MethodImpl(Compile.Inline)]
    public static Wide IfLess(Wide left, Wide right, Wide then, Wide otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan<double>(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(Compile.Inline)]
    public static Wide IfEqual(Wide left, Wide right, Wide then, Wide otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.Equals<double>(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(Compile.Inline)]
    public static void StoreSums(Wide a, Wide b, Wide c, Wide d, ref double sums) =>
        FourLanes.StoreSums(Fold(a), Fold(b), Fold(c), Fold(d), ref sums);

    [MethodImpl(Compile.Inline)]
    private static Vector256<double> Fold(Wide value) => value.lanes.GetLower() + value.lanes.GetUpper();
}
