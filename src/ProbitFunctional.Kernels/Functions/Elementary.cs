using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>The exponential and the logarithm, each with the form that stays accurate near 1.</summary>
internal static class Elementary<T>
    where T : struct, ILanes<T>
{
    private const double Log2 = 0.6931471805599453;

    // log 2 in two parts. The first has 32 bits, so its product with an exponent is exact.
    private const double Log2High = 0.6931471803691238;
    private const double Log2Low = 1.9082149292705877e-10;

    private const double TwoTo52 = 4503599627370496;
    private const int Bias = 1023;

    // Adding this rounds to a whole number k, and leaves the exponent field of 2ᵏ in the lowest bits.
    private const double Rounder = (1.5 * TwoTo52) + Bias;

    /// <summary>Returns eˣ, and gives eˣ − 1 without cancellation.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Exp(T x, out T minusOne)
    {
        // Beyond these the result is 0 or ∞ either way. NaN passes through.
        x = T.IfLess(x, -750.0, -750.0, T.IfLess(750.0, x, 750.0, x));
        T rounded = T.MultiplyAdd(x, 1 / Log2, Rounder);
        T k = rounded - Rounder;
        T r = T.MultiplyAdd(k, -Log2Low, T.MultiplyAdd(k, -Log2High, x));
        T growth = T.MultiplyAdd(r * r, Approximations<T>.ExpRemainder(r), r);

        // 2ᵏ as two factors, since it may not be a normal double itself.
        T half = T.MultiplyAdd(k, 0.5, Rounder);
        T first = half << 52;
        T second = (rounded - (half - Rounder)) << 52;
        T value = T.MultiplyAdd(growth, first, first) * second;
        minusOne = T.IfEqual(k, 0.0, growth, value - 1.0);
        return value;
    }

    /// <summary>log x for a normal x &gt; 0. Near 1 it is as accurate as <paramref name="minusOne"/>, which is x − 1.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Log(T x, T minusOne)
    {
        // x = 2ᵏ m with m between √½ and √2, and log m = 2 atanh((m − 1) / (m + 1)).
        T field = (x * 1.4142135623730951) >>> 52;
        T power = field << 52;
        T k = (field | TwoTo52) - (TwoTo52 + Bias);
        T s = T.IfEqual(k, 0.0, minusOne, x - power) / (x + power);
        return T.MultiplyAdd(k, Log2, s * Approximations<T>.AtanhRatio(s * s));
    }
}
