namespace ProbitFunctional.Kernels;

/// <summary>The part of a log factorial that is left when its large terms have cancelled on paper.</summary>
internal static class Stirling
{
    private const int SeriesFrom = 64;
    private static readonly double[] Small = Tabulate();

    /// <summary>log n! − (n log n − n), for a whole n ≥ 0.</summary>
    public static double Gap(double n) => n < SeriesFrom ? Small[(int)n] : Series(n);

    private static double Series(double n)
    {
        double q = 1 / (n * n);
        return (0.5 * Math.Log(Math.Tau * n)) + (((1.0 / 12) - (q * ((1.0 / 360) - (q * ((1.0 / 1260) - (q / 1680)))))) / n);
    }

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
