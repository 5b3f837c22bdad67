using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>What the families of counts and of amounts share. A row's precomputed value is log y, and 0 for a y of 0.</summary>
internal static class Counts
{
    public const string Support = "a whole number from 0 to 2^53";

    // Most counts are small, and a table spares them both the logarithm and a branch that cannot be predicted.
    private static readonly double[] SmallLogs = TabulateLogs();

    /// <summary>Beyond 2⁵³ a double cannot count.</summary>
    public static bool IsCount(double value) => value >= 0 && value <= 9007199254740992 && Math.Floor(value) == value;

    [MethodImpl(Compile.Loop)]
    public static void WriteLogs(Tile tile)
    {
        Span<double> response = tile.Response, logs = tile.Precomputed;
        for (int i = 0; i < response.Length; i++)
        {
            int whole = double.ConvertToIntegerNative<int>(response[i]);
            logs[i] = whole == response[i] && (uint)whole < SmallLogs.Length ? SmallLogs[whole] : response[i] > 0 ? Math.Log(response[i]) : 0;
        }
    }

    /// <summary>The Poisson log-likelihood of the rows, each at a mean that is its own count.</summary>
    [MethodImpl(Compile.Loop)]
    public static double Saturated(Tile tile, Span<double> frequencies)
    {
        Span<double> counts = tile.Response;
        double gaps = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            gaps += frequencies[i] * Stirling.Gap(counts[i]);
        }

        return -gaps;
    }

    /// <summary>The log of the total response for each unit of exp(offset).</summary>
    public static double LogRate(Totals totals) => Math.Log(totals.Responses > 0 ? totals.Responses : 0.5) - totals.LogExposure;

    /// <summary>Under the log link, a row's likelihood rises for ever as its mean falls if the response is not above zero.</summary>
    public static RowCondition Condition(double response) => response > 0 ? RowCondition.Stays : RowCondition.Falls;

    private static double[] TabulateLogs()
    {
        var logs = new double[64];
        for (int count = 1; count < logs.Length; count++)
        {
            logs[count] = Math.Log(count);
        }

        return logs;
    }
}
