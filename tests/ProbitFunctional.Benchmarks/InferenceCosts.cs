namespace ProbitFunctional.Benchmarks;

/// <summary>What tests and profile intervals cost, in fits.</summary>
internal static class InferenceCosts
{
    public static void Run()
    {
        var data = Simulated.Draw(Family.Probit, 1_000_000, 20);
        (double seconds, Fit fit) = Timing.Median(() => data.ToModel().Fit());
        Console.WriteLine("| Probit, 1,000,000 × 20 | Time | In fits |");
        Console.WriteLine("| --- | ---: | ---: |");
        foreach ((string work, double time) in new[]
        {
            ("The fit", seconds),
            ("Tests of all terms", Timing.Median(() => fit.Tests()).Seconds),
            ("Profile intervals and p-values of all coefficients", Timing.Median(() => fit.Profile()).Seconds),
        })
        {
            Console.WriteLine($"| {work} | {Timing.Text(time)} | {time / seconds:F1} |");
        }
    }
}
