namespace ProbitFunctional.Tests.Sampling;

/// <summary>A user's own rules over chains.</summary>
public class RuleTests
{
    [Fact]
    public void A_rule_on_every_coefficient_waits_for_the_diagnostics()
    {
        Sample sample = Run(Where(r => r.Coefficients.All(c => c.EssBulk > 1000)));
        Assert.InRange(sample.Coefficients.Min(c => c.EssBulk), 1000, 1600);
        Assert.InRange(Run(Where(r => r.Coefficients[1].Mcse < 0.005)).Coefficients[1].Mcse, 0, 0.005);
    }

    [Fact]
    public void A_rule_sees_complete_fresh_diagnostics_at_a_cost_in_proportion_to_the_run()
    {
        List<(int Draws, int Diagnosed, Marginal Slope)> seen = [];
        Sample sample = Run(Where(r =>
        {
            seen.Add((r.Draws, r.DiagnosedDraws, r.Coefficients[1]));
            return false;
        }));

        Assert.Equal([100, 125, 156, 195], seen.Take(4).Select(each => each.Draws));
        Assert.All(seen, each => Assert.Equal(each.Draws, each.Diagnosed));
        Assert.All(seen, each => Assert.Equal(
            Enumerable.Range(0, 4).SelectMany(chain => sample.Values(chain, 1).Take(each.Draws)).Average(), each.Slope.Mean, 1e-12));
        Assert.InRange(seen.Sum(each => each.Draws), 3000, 15_000);
    }

    [Fact]
    public void A_mean_has_not_stopped_moving_because_one_summary_came_twice()
    {
        StopRule<RunningSummary> still = Stop.Fold<(double Last, double Change), RunningSummary>(
            "still", (double.NaN, double.NaN), (memory, r) => (r.Coefficients[1].Mean, r.Coefficients[1].Mean - memory.Last), memory => memory.Change == 0);
        StopRule<RunningSummary> keeping = Stop.Fold<(RunningSummary? Old, RunningSummary? New), RunningSummary>(
            "keeping", (null, null), (memory, r) => (memory.New, r), memory => memory.Old?.Coefficients[1].Mean - memory.New!.Coefficients[1].Mean == 0);
        Assert.Equal(3000, Run(still).DrawsPerChain);
        Assert.Equal(3000, Run(keeping).DrawsPerChain);
    }

    [Fact]
    public void A_rule_on_counts_stays_exact_beside_one_on_the_diagnostics()
    {
        Assert.Equal(7, Run(Where(r => r.Draws == 7)).DrawsPerChain);
        Assert.Equal(33, Run(Where(r => r.MinEssBulk > 1e9).Or(Where(r => r.Draws >= 33))).DrawsPerChain);
        Assert.Equal(777, Run(Where(r => r.MinEssBulk > 10).And(Where(r => r.Draws >= 777))).DrawsPerChain);
        Assert.Equal(333, Run(Where(r => r.Draws >= 333 && r.DiagnosedDraws == 333)).DrawsPerChain);
        Assert.Equal(12, Run(Stop.AfterDraws(10).Times(3)).DrawsPerChain);
    }

    [Fact]
    public void Times_counts_fresh_diagnostics_alone() => Assert.Equal(156, Run(Stop.UntilMcse(1).Times(3)).DrawsPerChain);

    [Fact]
    public void A_rule_that_catches_every_error_still_waits() => Assert.Equal(
        100, Run(Where(r => Record.Exception(() => r.Coefficients) is var _)).DrawsPerChain);

    private static StopRule<RunningSummary> Where(Func<RunningSummary, bool> holds) => Stop.Where("mine", holds);

    private static Sample Run(StopRule<RunningSummary> rule) => Trial.Votes().TrySample(7, new SampleOptions { Stop = rule, Draws = 3000 });
}
