using BenchmarkDotNet.Attributes;

namespace ProbitFunctional.Benchmarks;

/// <summary>From the caller's arrays to a finished fit with standard errors.</summary>
[MemoryDiagnoser]
public class FitBenchmarks
{
    private Simulated data = null!;

    public static IEnumerable<(int Rows, int Coefficients)> Sizes => [(1_000, 10), (1_000_000, 20), (100_000, 200)];

    [Params(Family.Probit, Family.Logit, Family.Poisson)]
    public Family Family { get; set; }

    [ParamsSource(nameof(Sizes))]
    public (int Rows, int Coefficients) Size { get; set; }

    [GlobalSetup]
    public void Simulate() => data = Simulated.Draw(Family, Size.Rows, Size.Coefficients);

    [Benchmark]
    public Fit Fit() => data.ToModel().Fit();
}
