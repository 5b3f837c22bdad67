using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace ProbitFunctional.Benchmarks;

/// <summary>From the caller's arrays to a finished sample with its diagnostics: probit models with standard normal priors.</summary>
[MemoryDiagnoser]
[WarmupCount(3)]
[IterationCount(10)]
[Config(typeof(WithEss))]
public class SamplingBenchmarks
{
    private Simulated data = null!;

    public static IEnumerable<(int Rows, int Coefficients, int Draws)> Sizes => [(500, 10, 10_000), (10_000, 20, 1_000)];

    [Params(Sampler.Auto, Sampler.Tailored, Sampler.Hamiltonian, Sampler.RandomWalk, Sampler.SingleSite)]
    public Sampler Sampler { get; set; }

    [ParamsSource(nameof(Sizes))]
    public (int Rows, int Coefficients, int Draws) Size { get; set; }

    [GlobalSetup]
    public void Simulate() => data = Simulated.Draw(Family.Probit, Size.Rows, Size.Coefficients);

    [Benchmark]
    public double WorstEss() => data.ToModel()
        .WithPrior(Prior.Normal(0, 1))
        .TrySample(7, new SampleOptions { Sampler = Sampler, Draws = Size.Draws })
        .Coefficients.Min(coefficient => coefficient.EssBulk);

    private sealed class WithEss : ManualConfig
    {
        public WithEss() => AddColumn(new EssPerSecond());
    }

    /// <summary>The seed fixes the draws, so one more run here finds the ESS that the timed runs had.</summary>
    private sealed class EssPerSecond : IColumn
    {
        private readonly Dictionary<BenchmarkCase, double> known = [];

        public string Id => nameof(EssPerSecond);

        public string ColumnName => "ESS/s";

        public string Legend => "The worst coefficient's bulk effective sample size, per second";

        public bool AlwaysShow => true;

        public ColumnCategory Category => ColumnCategory.Custom;

        public int PriorityInCategory => 0;

        public bool IsNumeric => true;

        public UnitType UnitType => UnitType.Dimensionless;

        public bool IsAvailable(Summary summary) => true;

        public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

        public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

        public string GetValue(Summary summary, BenchmarkCase benchmarkCase) => summary[benchmarkCase]?.ResultStatistics is { } nanoseconds
            ? FormattableString.Invariant($"{Ess(benchmarkCase) / nanoseconds.Mean * 1e9:N0}")
            : "NA";

        private double Ess(BenchmarkCase benchmarkCase)
        {
            if (!known.TryGetValue(benchmarkCase, out double ess))
            {
                var run = new SamplingBenchmarks
                {
                    Sampler = (Sampler)benchmarkCase.Parameters[nameof(Sampler)],
                    Size = ((int, int, int))benchmarkCase.Parameters[nameof(Size)],
                };
                run.Simulate();
                known[benchmarkCase] = ess = run.WorstEss();
            }

            return ess;
        }
    }
}
