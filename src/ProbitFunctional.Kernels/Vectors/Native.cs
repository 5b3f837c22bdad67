using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ProbitFunctional.Kernels;

/// <summary>The runtime's own width: AVX2, SSE, Arm, or plain arithmetic when intrinsics are off.</summary>
internal readonly struct Native(Vector<double> lanes) : ILanes<Native>
{
    private readonly Vector<double> lanes = lanes;

    public static int Count => Vector<double>.Count;

    /// <summary>The first lane, for code that has just one number.</summary>
    public double First => lanes[0];

    [MethodImpl(Compile.Inline)]
    public static implicit operator Native(double value) => new(Vector.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Native operator +(Native left, Native right) => new(left.lanes + right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Native operator -(Native left, Native right) => new(left.lanes - right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Native operator *(Native left, Native right) => new(left.lanes * right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Native operator /(Native left, Native right) => new(left.lanes / right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Native operator &(Native left, Native right) => new(left.lanes & right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Native operator |(Native left, Native right) => new(left.lanes | right.lanes);

    [MethodImpl(Compile.Inline)]
    public static Native operator -(Native value) => new(-value.lanes);

    [MethodImpl(Compile.Inline)]
    public static Native operator <<(Native value, int bits) => new(value.lanes << bits);

    [MethodImpl(Compile.Inline)]
    public static Native operator >>>(Native value, int bits) => new(value.lanes >>> bits);

    [MethodImpl(Compile.Inline)]
    public static Native Load(ref double start, int index) => new(Vector.LoadUnsafe(ref start, (uint)index));

    [MethodImpl(Compile.Inline)]
    public static void Store(Native value, ref double start, int index) => value.lanes.StoreUnsafe(ref start, (uint)index);

    [MethodImpl(Compile.Inline)]
    public static Native MultiplyAdd(Native a, Native b, Native c) => new(Vector.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static Native Abs(Native value) => new(Vector.Abs(value.lanes));

    [MethodImpl(Compile.Inline)]
    public static Native IfLess(Native left, Native right, Native then, Native otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan<double>(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(Compile.Inline)]
    public static Native IfEqual(Native left, Native right, Native then, Native otherwise) =>
        new(Vector.ConditionalSelect(Vector.Equals<double>(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(Compile.Inline)]
    public static void StoreSums(Native a, Native b, Native c, Native d, ref double sums)
    {
        if (Avx.IsSupported && Count == 4)
        {
            FourLanes.StoreSums(a.lanes.AsVector256(), b.lanes.AsVector256(), c.lanes.AsVector256(), d.lanes.AsVector256(), ref sums);
            return;
        }

        sums = Vector.Sum(a.lanes);
        Unsafe.Add(ref sums, 1) = Vector.Sum(b.lanes);
        Unsafe.Add(ref sums, 2) = Vector.Sum(c.lanes);
        Unsafe.Add(ref sums, 3) = Vector.Sum(d.lanes);
    }
}
