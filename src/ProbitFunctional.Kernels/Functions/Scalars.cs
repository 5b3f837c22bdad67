namespace ProbitFunctional.Kernels;

/// <summary>The runtime's own LogP1 and ExpM1 add and subtract the 1, and so lose the digits that they are for.</summary>
internal static class Scalars
{
    /// <summary>log(1 + x), by Kahan's correction for the rounding of the sum.</summary>
    public static double Log1p(double x) => 1 + x is var sum && sum == 1 ? x : double.IsInfinity(sum) ? sum : Math.Log(sum) * (x / (sum - 1));

    /// <summary>eˣ − 1.</summary>
    public static double Expm1(double x) => Math.Abs(x) > 0.5 ? Math.Exp(x) - 1 : 2 * Math.Sinh(x / 2) * Math.Exp(x / 2);
}
