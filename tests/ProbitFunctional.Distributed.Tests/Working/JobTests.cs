using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed.Tests;

public sealed class JobTests
{
    private static readonly Dictionary<string, string> NoWords = [];

    [Fact]
    public async Task A_reading_that_shows_no_progress_is_stalled_until_it_goes_on()
    {
        var premises = new Premises(Root.Anywhere, "") { StallLimit = TimeSpan.Zero };
        using var storage = new SemaphoreSlim(0);
        using var pieces = new Pieces(premises, null, new Reading(storage));
        using var job = new Job(premises, pieces, new Echo(), [0], NoWords);

        Assert.True(SpinWait.SpinUntil(() => job.Reply.IsStalled, TimeSpan.FromMinutes(1)));
        storage.Release();
        await job.Ended;

        Assert.False(job.Reply.IsStalled);
    }

    [Fact]
    public async Task The_first_part_at_fault_ends_the_outcomes()
    {
        var premises = new Premises(Root.Anywhere, "");
        using var storage = new SemaphoreSlim(9);
        using var pieces = new Pieces(premises, null, new Reading(storage));
        using var job = new Job(premises, pieces, new Echo(), [0, 1, 2, 3, 4], NoWords);

        await job.Ended;

        Assert.Equal(["", "", "part 2"], job.Reply.Outcomes!.Select(outcome => outcome.Fault));
    }

    private sealed record Reading(SemaphoreSlim Storage) : Derivation<Root, string>
    {
        protected override string From(Root piece, Site site)
        {
            site.Progress(0, 0);
            Storage.Wait();
            site.Progress(0, 1);
            return site.Part < 2 ? "read" : throw new BadInputException($"part {site.Part}");
        }
    }

    private sealed record Echo : Query<string, string>
    {
        public override string Of(string piece) => piece;
    }
}
