// Written by approximations.py.
using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>The polynomials behind the special functions.</summary>
internal static class Approximations<T>
    where T : struct, ILanes<T>
{
    public const double HazardPivot = 5;

    /// <summary>(eˣ − 1 − x) / x² for |x| ≤ ½ log 2. Relative error 5e-18.</summary>
    [MethodImpl(Compile.Inline)]
    public static T ExpRemainder(T x)
    {
        T p0 = T.MultiplyAdd(0.1666666666666667, x, 0.5);
        T p1 = T.MultiplyAdd(0.008333333333326136, x, 0.04166666666666667);
        T p2 = T.MultiplyAdd(0.00019841269874815834, x, 0.001388888888888375);
        T p3 = T.MultiplyAdd(2.7557255406285044e-06, x, 2.480158732554432e-05);
        T p4 = T.MultiplyAdd(2.5105214474751413e-08, x, 2.7557273647451087e-07);
        T x2 = x * x;
        T p5 = T.MultiplyAdd(p1, x2, p0);
        T p6 = T.MultiplyAdd(p3, x2, p2);
        T p7 = T.MultiplyAdd(2.0914685161418067e-09, x2, p4);
        T x4 = x2 * x2;
        T p8 = T.MultiplyAdd(p6, x4, p5);
        T x8 = x4 * x4;
        T p9 = T.MultiplyAdd(p7, x8, p8);
        return p9;
    }

    /// <summary>2 atanh(s) / s, where x = s² ≤ (3 − 2√2)². Relative error 3e-18.</summary>
    [MethodImpl(Compile.Inline)]
    public static T AtanhRatio(T x)
    {
        T p0 = T.MultiplyAdd(0.6666666666666765, x, 2.0);
        T p1 = T.MultiplyAdd(0.2857142876073187, x, 0.3999999999930194);
        T p2 = T.MultiplyAdd(0.18183632204378253, x, 0.22222197047088985);
        T p3 = T.MultiplyAdd(0.14809857144897, x, 0.153125141119238);
        T x2 = x * x;
        T p4 = T.MultiplyAdd(p1, x2, p0);
        T p5 = T.MultiplyAdd(p3, x2, p2);
        T x4 = x2 * x2;
        T p6 = T.MultiplyAdd(p5, x4, p4);
        return p6;
    }

    /// <summary>(φ(z) / Φ(−z) − z) / t for z ≥ 0, where t = pivot / (pivot + z) and x = 2t − 1. Relative error 2e-16.</summary>
    [MethodImpl(Compile.Inline)]
    public static T HazardExcess(T x)
    {
        T p0 = T.MultiplyAdd(0.2809207580905602, x, 0.3730079342516842);
        T p1 = T.MultiplyAdd(0.036994448830539976, x, 0.1477270002028782);
        T p2 = T.MultiplyAdd(-0.022617958256794392, x, -0.017262694804300007);
        T p3 = T.MultiplyAdd(0.0029354583796603415, x, -0.008121252426945889);
        T p4 = T.MultiplyAdd(0.0013867183609629899, x, 0.004446482266374018);
        T p5 = T.MultiplyAdd(-0.0008796111392228251, x, -0.0008083203530531297);
        T p6 = T.MultiplyAdd(0.00021626441554674169, x, -0.00015761114432950296);
        T p7 = T.MultiplyAdd(7.599006439631948e-07, x, 0.00015206083656239407);
        T p8 = T.MultiplyAdd(-2.181875603836777e-05, x, -4.738464709148797e-05);
        T p9 = T.MultiplyAdd(8.857327677539618e-06, x, 4.608825719043152e-06);
        T p10 = T.MultiplyAdd(-1.6463306776809887e-06, x, 2.564304108642426e-06);
        T p11 = T.MultiplyAdd(-1.6467407210868232e-08, x, -1.4045445234626592e-06);
        T p12 = T.MultiplyAdd(7.908257804193521e-08, x, 3.319863554305681e-07);
        T p13 = T.MultiplyAdd(-1.3036596709971953e-08, x, -3.4352005811408807e-08);
        T x2 = x * x;
        T p14 = T.MultiplyAdd(p1, x2, p0);
        T p15 = T.MultiplyAdd(p3, x2, p2);
        T p16 = T.MultiplyAdd(p5, x2, p4);
        T p17 = T.MultiplyAdd(p7, x2, p6);
        T p18 = T.MultiplyAdd(p9, x2, p8);
        T p19 = T.MultiplyAdd(p11, x2, p10);
        T p20 = T.MultiplyAdd(p13, x2, p12);
        T x4 = x2 * x2;
        T p21 = T.MultiplyAdd(p15, x4, p14);
        T p22 = T.MultiplyAdd(p17, x4, p16);
        T p23 = T.MultiplyAdd(p19, x4, p18);
        T x8 = x4 * x4;
        T p24 = T.MultiplyAdd(p22, x8, p21);
        T p25 = T.MultiplyAdd(p20, x8, p23);
        T x16 = x8 * x8;
        T p26 = T.MultiplyAdd(p25, x16, p24);
        return p26;
    }
}
