using System.Diagnostics;

namespace ProbitFunctional.Benchmarks;

internal static class Timing
{
    /// <summary>After a second of warming up, the median of the runs in two seconds, at least five. peers.py does the same.</summary>
    public static (double Seconds, T Result) Median<T>(Func<T> work)
    {
        Repeat(work, 1, 1);
        (double Seconds, T Result)[] runs = [.. Repeat(work, 5, 2).OrderBy(run => run.Seconds)];
        return runs[runs.Length / 2];
    }

    public static (double Seconds, T Result) Once<T>(Func<T> work)
    {
        long start = Stopwatch.GetTimestamp();
        T result = work();
        return (Stopwatch.GetElapsedTime(start).TotalSeconds, result);
    }

    public static string Text(double seconds) => seconds < 1 ? $"{seconds * 1000:G3} ms" : $"{seconds:G3} s";

    private static List<(double Seconds, T Result)> Repeat<T>(Func<T> work, int leastRuns, double leastSeconds)
    {
        var runs = new List<(double, T)>();
        for (var clock = Stopwatch.StartNew(); runs.Count < leastRuns || clock.Elapsed.TotalSeconds < leastSeconds;)
        {
            runs.Add(Once(work));
        }

        return runs;
    }
}
