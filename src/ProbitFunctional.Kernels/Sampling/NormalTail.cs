// Written by normal_tail.py.
using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>The normal tail as a polynomial to the power 32.</summary>
internal static class NormalTail<T>
    where T : struct, ILanes<T>
{
    /// <summary>From here on, one less the tail rounds to one.</summary>
    public const double End = 8.5;

    /// <summary>Φ(−z) for z from 0 to <see cref="End"/>. Relative error 8e-15.</summary>
    [MethodImpl(Compile.Inline)]
    public static T At(T z)
    {
        T x = T.MultiplyAdd(z, 2 / End, -1.0), x2 = x * x, x4 = x2 * x2;
        T p0 = 5.963445896140719e-09;
        T p1 = -3.2983841138323556e-08;
        T p2 = 4.0987217563136846e-08;
        T p3 = 7.258948149889264e-08;
        p0 = T.MultiplyAdd(p0, x4, -1.9959583848483153e-07);
        p1 = T.MultiplyAdd(p1, x4, 7.229756005381446e-08);
        p2 = T.MultiplyAdd(p2, x4, 8.562493793714784e-08);
        p3 = T.MultiplyAdd(p3, x4, 1.5362395643434566e-07);
        p0 = T.MultiplyAdd(p0, x4, -4.033076754011444e-07);
        p1 = T.MultiplyAdd(p1, x4, 5.1809892815175016e-08);
        p2 = T.MultiplyAdd(p2, x4, 7.311903882431125e-07);
        p3 = T.MultiplyAdd(p3, x4, -1.7907947097337726e-06);
        p0 = T.MultiplyAdd(p0, x4, 3.625575630159577e-06);
        p1 = T.MultiplyAdd(p1, x4, -6.491851711659896e-06);
        p2 = T.MultiplyAdd(p2, x4, 9.745120287171773e-06);
        p3 = T.MultiplyAdd(p3, x4, -1.1929203083156815e-05);
        p0 = T.MultiplyAdd(p0, x4, 8.223021489282236e-06);
        p1 = T.MultiplyAdd(p1, x4, 2.2582045541522622e-05);
        p2 = T.MultiplyAdd(p2, x4, -0.00010305787471866301);
        p3 = T.MultiplyAdd(p3, x4, 6.173313490112825e-05);
        p0 = T.MultiplyAdd(p0, x4, 0.00026496863593472895);
        p1 = T.MultiplyAdd(p1, x4, 0.001960215964404751);
        p2 = T.MultiplyAdd(p2, x4, -0.01131988526957798);
        p3 = T.MultiplyAdd(p3, x4, 0.0009133618168926394);
        p0 = T.MultiplyAdd(p0, x4, 0.08337292228348592);
        p1 = T.MultiplyAdd(p1, x4, -0.06604531148058923);
        p2 = T.MultiplyAdd(p2, x4, -0.41463203245000063);
        p3 = T.MultiplyAdd(p3, x4, 0.6992841450240097);
        T power = T.MultiplyAdd(T.MultiplyAdd(p0, x, p1), x2, T.MultiplyAdd(p2, x, p3));
        power *= power;
        power *= power;
        power *= power;
        power *= power;
        power *= power;
        return power;
    }
}
