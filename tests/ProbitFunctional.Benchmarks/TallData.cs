namespace ProbitFunctional.Benchmarks;

/// <summary>The scalable sampler beside the tailored one, as rows and coefficients grow: probit models with standard normal priors.</summary>
internal static class TallData
{
    private static readonly (int Rows, int Coefficients)[] Sizes =
        [(10_000, 20), (100_000, 20), (1_000_000, 20), (10_000_000, 20), (100_000, 40), (100_000, 80)];

    /// <param name="sizes">Such as 100000x20; none for the standard ones.</param>
    public static void Run(string[] sizes)
    {
        Console.WriteLine("| Rows × coefficients | Rows read a draw | Accepted | Fit | Scalable | Its ESS/s | A tailored draw | A scalable draw | Auto takes |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | --- |");
        foreach ((int rows, int coefficients) in sizes.Length == 0 ? Sizes : sizes.Select(Parse))
        {
            Console.WriteLine(Measure(Simulated.Draw(Family.Probit, rows, coefficients)));
        }
    }

    private static (int, int) Parse(string size) => size.Split('x').Select(int.Parse).ToArray() is [int rows, int coefficients]
        ? (rows, coefficients)
        : throw new ArgumentException($"A size is ROWSxCOEFFICIENTS, and not {size}.", nameof(size));

    private static string Measure(Simulated data)
    {
        const int Steps = 1000;
        Posterior Create() => data.ToModel().WithPrior(Prior.Normal(0, 1));
        (double Seconds, T Result) Best<T>(Func<T> work) => Enumerable.Range(0, 2).Select(_ => Timing.Once(work)).MinBy(run => run.Seconds);
        double fit = Best(() => data.ToModel().Fit().Rank).Seconds;
        (double seconds, (double ess, double accepted)) = Best(() =>
            Create().TrySample(7, new SampleOptions { Sampler = Sampler.Scalable }) is var sample ? (sample.Coefficients.Min(c => c.EssBulk), sample.AcceptanceRate) : default);

        Posterior posterior = Create();
        ChainState last = Enumerable.Range(0, Steps).Aggregate(posterior.StartAt(posterior.Mode, 7), (state, _) => posterior.Step(Proposal.Scalable, state));
        double Draw(Proposal proposal, int draws) => Best(() => posterior.TrySample(7, new SampleOptions { Proposal = proposal, BurnIn = 0, Draws = draws })).Seconds / (4 * draws);
        string auto = ScalableCost.tryProposals(Microsoft.FSharp.Core.FuncConvert.FromAction(() => { }), posterior, Starts.generatorOf(7, -1)) is null ? "Another" : "Scalable";
        return $"| {data.Y.Length:N0} × {data.Columns + 1} | {last.rowsRead / (double)Steps:F1} | {accepted:P0} | {Timing.Text(fit)} | {Timing.Text(seconds)} | {ess / seconds:N0} "
            + $"| {1e6 * Draw(Proposal.Tailored(16), Math.Max(16, 20_000_000 / data.Y.Length)):N0} µs | {1e6 * Draw(Proposal.Scalable, 1000):N0} µs | {auto} |";
    }
}
