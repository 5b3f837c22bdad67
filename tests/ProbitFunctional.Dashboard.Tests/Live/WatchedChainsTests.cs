using System.Reactive.Linq;

namespace ProbitFunctional.Dashboard.Tests;

public sealed class WatchedChainsTests
{
    [Theory]
    [InlineData(1_000, false, "From the first 1,000 draws")]
    [InlineData(20_000, false, "From one draw in 8")]
    [InlineData(20_000, true, "From the first 20,000 draws")]
    public async Task A_long_run_is_diagnosed_from_spaced_draws_unless_its_summary_has_been_read(int draws, bool isRead, string note)
    {
        var options = new SampleOptions { Chains = 1, Draws = draws };
        var run = new WatchedChains(Examples.Votes, options);
        await Examples.VotePosterior.Draws(7, options).Do(run.Add);
        RunningSummary summary = await Examples.VotePosterior.Summaries(7, options).Do(run.Add);

        _ = isRead ? summary.MinEssBulk : 0;

        Assert.Contains(note, run.Describe(isOver: false).Coefficients!.Note, StringComparison.Ordinal);
    }
}
