using MathNet.Numerics;
using ProbitFunctional.Tests.Fitting;

namespace ProbitFunctional.Tests.Sampling;

/// <summary>Under a flat prior, a group's rate has a gamma posterior and its probability a beta, so leaving a row out has a closed form.</summary>
public class LeaveOneOutTests
{
    private static readonly double[] Counts = [.. Enumerable.Range(0, 300).Select(i => (double)((i * 7 % 5) + (i % 2)))];
    private static readonly double[] Group = [.. Counts.Select((_, i) => (double)(i % 2))];

    [Fact]
    public void Counts_are_predicted_by_the_negative_binomial_of_the_other_rows()
    {
        LeaveOneOut found = Loo(Glm.Poisson(new double[300, 0], Counts));
        double[] exact = Exact(_ => 0);
        Assert.All(exact.Zip(found.RowElpds()), pair => Assert.Equal(pair.First, pair.Second, 0.005));
        Assert.Equal(exact.Sum(), found.Elpd, 0.08);
        Assert.Equal(StdError(exact), found.StdError, 0.01);
        Assert.Equal(MathNet.Numerics.Statistics.Statistics.Variance(Counts) / Counts.Average(), found.EffectiveParameters, 0.06);
        Assert.Equal(0, found.UnreliableRows);
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void Two_models_are_compared_row_by_row()
    {
        LooDifference found = Loo(Glm.Poisson(Examples.Rows(Group), Counts)).Compare(Loo(Glm.Poisson(new double[300, 0], Counts)));
        double[] exact = [.. Exact(i => Group[i]).Zip(Exact(_ => 0), (first, second) => first - second)];
        Assert.Equal(exact.Sum(), found.Elpd, 0.15);
        Assert.Equal(StdError(exact), found.StdError, 0.1);
    }

    [Fact]
    public void A_weight_counts_as_repeated_rows_and_trials_keep_their_constant()
    {
        double[] successes = [1, 2, 4], weights = [30, 50, 20];
        LeaveOneOut found = Loo(Glm.Create(Family.Logit, new double[3, 0], successes, new() { Trials = [5, 5, 5], Weights = weights }));
        double[] exact =
        [
            .. successes.Zip(weights).SelectMany(row => Enumerable.Repeat(
                SpecialFunctions.BinomialLn(5, (int)row.First) + SpecialFunctions.BetaLn(210, 290) - SpecialFunctions.BetaLn(210 - row.First, 285 + row.First), (int)row.Second)),
        ];
        Assert.Equal(exact.Sum(), found.Elpd, 0.06);
        Assert.Equal(StdError(exact), found.StdError, 0.02);
    }

    [Fact]
    public void A_row_with_a_coefficient_to_itself_is_unreliable()
    {
        Model model = Glm.Poisson(Examples.Rows([.. Counts.Select((_, i) => i == 2 ? 1.0 : 0)]), Counts);
        LeaveOneOut found = model.WithPrior(Prior.Normal(0, 100)).Sample(7).LeaveOneOut();
        Assert.Equal(1, found.UnreliableRows);
        Assert.InRange(found.ParetoShapes()[2], 0.7, 1.4);
        Assert.Equal("loo-unreliable", Assert.Single(found.Warnings).Code);
    }

    [Fact]
    public void Models_of_other_rows_are_not_compared()
    {
        LeaveOneOut first = Loo(Glm.Poisson(new double[10, 0], Counts[..10]));
        Assert.Contains("10 and 9 rows", Assert.Throws<BadInputException>(() => first.Compare(Loo(Glm.Poisson(new double[9, 0], Counts[..9])))).Message);
        Assert.Contains("row 1.", Assert.Throws<BadInputException>(() => first.Compare(Loo(Glm.Poisson(new double[10, 0], Counts[1..11])))).Message);
    }

    [Fact]
    public void It_can_be_cancelled_and_needs_some_draws()
    {
        Assert.ThrowsAny<OperationCanceledException>(() => Trial.Votes().Sample(7).LeaveOneOut(new(canceled: true)));
        Assert.Contains("at least 25 draws", Assert.Throws<BadInputException>(() => Trial.Votes().TrySample(7, draws: 5).LeaveOneOut()).Message);
    }

    private static LeaveOneOut Loo(Model model) => model.WithPrior(Prior.Flat).Sample(7).LeaveOneOut();

    private static double StdError(double[] rows) => Math.Sqrt(rows.Length * MathNet.Numerics.Statistics.Statistics.Variance(rows));

    private static double[] Exact(Func<int, double> groupOf) =>
    [
        .. Counts.Select((y, i) =>
        {
            double[] others = [.. Counts.Where((_, k) => k != i && groupOf(k) == groupOf(i))];
            return MathNet.Numerics.Distributions.NegativeBinomial.PMFLn(others.Sum(), others.Length / (others.Length + 1.0), (int)y);
        }),
    ];
}
