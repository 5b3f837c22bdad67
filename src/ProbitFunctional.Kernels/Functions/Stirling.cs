using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>The part of a log factorial that is left when its large terms have cancelled on paper.</summary>
internal static class Stirling
{
    /// <summary>From here on, the series of the remainder is right to the last bit of log Γ.</summary>
    public const int RemainderFrom = 16;

    private const int SeriesFrom = 64;
    private static readonly double[] Small = Tabulate();

    /// <summary>log n! − (n log n − n), for a whole n ≥ 0.</summary>
    public static double Gap(double n) => n < SeriesFrom ? Small[(int)n] : Series(n);

    /// <summary>δ(x) = log Γ(x) − ((x − ½) log x − x + ½ log 2π) and two derivatives, for any x &gt; 0.</summary>
    public static (double Value, double First, double Second) Remainder(double x)
    {
        // NaN would otherwise recur without end.
        if (x is >= RemainderFrom or double.NaN)
        {
            double v = 1 / x;
            (double value, double first, double second) = RemainderOfInverse(v);
            return (value, -first * v * v, ((second * v) + (2 * first)) * v * v * v);
        }

        return StepDown(x, Remainder(x + 1));
    }

    /// <summary>The remainder at x, from that at x + 1.</summary>
    public static (double Value, double First, double Second) StepDown(double x, (double Value, double First, double Second) next)
    {
        double log = Scalars.Log1p(1 / x), product = x * (x + 1);
        return (next.Value + (((x + 0.5) * log) - 1), next.First + (log - ((x + 0.5) / product)), next.Second + (0.5 / product / product));
    }

    /// <summary>δ(1 / v) and two derivatives by v, by the series in the Bernoulli numbers, for v up to 1 / <see cref="RemainderFrom"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static (double Value, double First, double Second) RemainderOfInverse(double v)
    {
        const double A = 1.0 / 12, B = -1.0 / 360, C = 1.0 / 1260, D = -1.0 / 1680, E = 1.0 / 1188;
        double q = v * v;
        return (
            v * (A + (q * (B + (q * (C + (q * (D + (q * E)))))))),
            A + (q * ((3 * B) + (q * ((5 * C) + (q * ((7 * D) + (q * 9 * E))))))),
            v * ((6 * B) + (q * ((20 * C) + (q * ((42 * D) + (q * 72 * E)))))));
    }

    private static double Series(double n) => (0.5 * Math.Log(Math.Tau * n)) + RemainderOfInverse(1 / n).Value;

    private static double[] Tabulate()
    {
        var gaps = new double[SeriesFrom];
        gaps[1] = 1;
        for (int n = 2; n < SeriesFrom; n++)
        {
            gaps[n] = gaps[n - 1] + 1 - ((n - 1) * Math.Log(n / (n - 1.0)));
        }

        return gaps;
    }
}
