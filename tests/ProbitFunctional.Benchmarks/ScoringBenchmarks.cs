using BenchmarkDotNet.Attributes;
using MathNet.Numerics;

namespace ProbitFunctional.Benchmarks;

/// <summary>One record's mean from a scorer, beside the same formula written by hand and a table of one row.</summary>
[MemoryDiagnoser]
public class ScoringBenchmarks
{
    private const int Records = 4096;

    private static readonly string[] Regions = ["east", "north", "south", "west"];

    private readonly double[] means = new double[Records];
    private Voter[] voters = null!;
    private double[] b = null!;
    private Predictor predictor = null!;
    private Scorer<Voter> scorer = null!;

    [Params(Family.Probit, Family.Logit)]
    public Family Family { get; set; }

    /// <summary>Whether the formula also has a square, a logarithm and a category.</summary>
    [Params(false, true)]
    public bool HasTerms { get; set; }

    [GlobalSetup]
    public void Fit()
    {
        var random = new Random(1);
        voters =
        [
            .. Enumerable.Range(0, Records).Select(_ => random.Next(1, 8)).Select(side => new Voter(
                random.Next(8) < side, side, random.Next(18, 90), random.Next(1, 8), 1 + (23 * random.NextDouble()), new(Regions[random.Next(4)]))),
        ];
        Fit fit = Glm.FromFormula($"Vote ~ SelfLR + Age + Educ + {(HasTerms ? "log(Income) + I(Age^2) + Region" : "Income")}", voters, Family).Fit();
        b = [.. fit.Coefficients.Select(coefficient => coefficient.Estimate)];
        predictor = fit.ToPredictor();
        scorer = predictor.For<Voter>();
        if (Math.Abs(ByHand() - Mean()) > 1e-9)
        {
            throw new InvalidOperationException("The scorer and the formula by hand disagree.");
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Records)]
    public double ByHand()
    {
        double sum = 0;
        foreach (Voter v in voters)
        {
            double eta = b[0] + (b[1] * v.SelfLR) + (b[2] * v.Age) + (b[3] * v.Educ) + (HasTerms
                ? (b[4] * Math.Log(v.Income)) + (b[5] * v.Age * v.Age) + v.Region switch { "north" => b[6], "south" => b[7], "west" => b[8], _ => 0 }
                : b[4] * v.Income);
            sum += Family == Family.Logit ? 1 / (1 + Math.Exp(-eta)) : 0.5 * SpecialFunctions.Erfc(-eta / Constants.Sqrt2);
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Records)]
    public double Mean()
    {
        double sum = 0;
        foreach (Voter voter in voters)
        {
            sum += scorer.Mean(voter);
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Records)]
    public void MeanOfSpan() => scorer.Mean(voters, means);

    [Benchmark(OperationsPerInvoke = Records)]
    public double WithInterval()
    {
        double sum = 0;
        foreach (Voter voter in voters)
        {
            sum += scorer.Predict(voter).Upper;
        }

        return sum;
    }

    [Benchmark]
    public double TableOfOneRow() => predictor.Predict(Table.FromRows([voters[0]])).First().Mean;

    private sealed record Voter(bool Vote, int SelfLR, double Age, int Educ, double Income, string Region);
}
