using System.Diagnostics;

namespace ProbitFunctional.Benchmarks;

/// <summary>Time and peak memory of a probit fit with 20 coefficients as the rows grow, each in a process of its own.</summary>
internal static class Scaling
{
    private const int Coefficients = 20;

    public static void Run()
    {
        Console.WriteLine("| Rows | Storage | First fit | Per million rows | Peak beyond the caller's arrays | As a share of the design |");
        Console.WriteLine("| ---: | --- | ---: | ---: | ---: | ---: |");
        foreach (Storage storage in new[] { Storage.Memory, Storage.Disk })
        {
            foreach (int millions in new[] { 1, 2, 5, 10 })
            {
                Console.Write(Programs.Run("dotnet", typeof(Scaling).Assembly.Location, "scaling", $"{millions * 1_000_000}", $"{storage}"));
            }
        }
    }

    public static void RunOne(int rows, Storage storage)
    {
        var small = Simulated.Draw(Family.Probit, 40_000, Coefficients);
        for (int warming = 0; warming < 2; warming++)
        {
            small.ToModel(storage).Fit();
        }

        var data = Simulated.Draw(Family.Probit, rows, Coefficients);
        long before = Environment.WorkingSet;
        (double seconds, _) = Timing.Once(() => data.ToModel(storage).Fit());
        using var process = Process.GetCurrentProcess();
        double peak = process.PeakWorkingSet64 - before, design = 8.0 * rows * Coefficients;
        Console.WriteLine($"| {rows:N0} | {storage} | {Timing.Text(seconds)} | {Timing.Text(seconds * 1e6 / rows)} | {peak / 1e6:N0} MB | {peak / design:F2} |");
    }
}
