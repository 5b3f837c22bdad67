using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using ProbitFunctional.Tests.Fitting;
using ProbitFunctional.Tests.Sampling;

namespace ProbitFunctional.Tests.Services;

public sealed class AsyncTests : IDisposable
{
    private static readonly Model Votes = Examples.Election(Family.Probit);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource source = new();
    private readonly TaskCompletionSource entered = new(TaskCreationOptions.RunContinuationsAsynchronously), released = new();

    public void Dispose()
    {
        released.TrySetResult();
        source.Dispose();
    }

    [Fact]
    public async Task The_asynchronous_forms_give_what_the_blocking_ones_give()
    {
        Posterior posterior = Trial.Votes();
        var options = new SampleOptions { Draws = 600 };
        double[] expected = posterior.Sample(5, options).Numbers();

        Assert.Equal(Votes.Fit().State, (await Votes.FitAsync(source.Token)).State);
        Assert.Equal(expected, (await posterior.SampleAsync(5, options, source.Token)).Numbers());
        Assert.Equal(expected, (await posterior.DrawsAsync(5, options).ToListAsync()).SelectMany(draw => draw.Position));
    }

    [Fact]
    public async Task A_result_that_cannot_be_trusted_faults_the_task_unless_it_was_only_tried()
    {
        (FitOptions cut, SampleOptions few) = (new() { Stop = Stop.After(1) }, new() { Draws = 10 });

        await Assert.ThrowsAsync<FitException>(() => Votes.FitAsync(cut));
        await Assert.ThrowsAsync<SampleException>(() => Trial.Votes().SampleAsync(1, few));
        Assert.Equal(Status.NotConverged, (await Votes.TryFitAsync(cut)).Status);
        Assert.Equal(Status.NotConverged, (await Trial.Votes().TrySampleAsync(1, few)).Status);
    }

    [Fact]
    public async Task A_token_that_is_cancelled_already_starts_no_work()
    {
        await source.CancelAsync();
        var seen = new Recorder<FitState>();

        await IsCancelled(Votes.FitAsync(new() { Observer = seen }, source.Token));
        await IsCancelled(Votes.TryFitAsync(new() { Observer = seen, CancellationToken = source.Token }));
        await IsCancelled(Trial.Votes().SampleAsync(1, source.Token));
        await IsCancelled(Trial.Votes().TrySampleAsync(1, new() { CancellationToken = source.Token }));
        Assert.Empty(seen.Values);
    }

    [Fact]
    public async Task Cancellation_does_not_wait_for_a_step_and_no_step_follows_it()
    {
        var seen = new Recorder<FitState>();
        Task<Fit> fit = Votes.TryFitAsync(new() { Observer = seen, Step = (model, state) => Stall(model.Step(state)) }, source.Token);

        await CancelOnceStalled();
        await IsCancelled(fit);
        released.SetResult();

        Assert.IsAssignableFrom<OperationCanceledException>(await seen.Ended);
        Assert.Equal(0, Assert.Single(seen.Values).Iteration);
    }

    [Fact]
    public async Task Cancellation_does_not_wait_for_the_search_for_the_mode()
    {
        Task<Sample> sample = Trial.Votes(Prior.Custom(_ => Stall(0.0))).TrySampleAsync(1, null, source.Token);

        await CancelOnceStalled();
        await IsCancelled(sample);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    public async Task Cancellation_in_burn_in_or_among_the_draws_gives_no_sample(int draws)
    {
        var summaries = new Recorder<RunningSummary>(summary => _ = summary.Draws >= draws ? Stall(0) : 0);
        Task<Sample> sample = Trial.Votes().TrySampleAsync(1, new() { BurnIn = 500, Draws = 100_000, SummaryObserver = summaries }, source.Token);

        await CancelOnceStalled();
        await IsCancelled(sample);
        released.SetResult();

        Assert.IsAssignableFrom<OperationCanceledException>(await summaries.Ended);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Cancellation_does_not_wait_for_the_next_state_or_draw(bool isFit)
    {
        Task reading = isFit
            ? Votes.StatesAsync(new() { Step = (_, state) => Stall(state) }).ToListAsync(source.Token).AsTask()
            : Trial.Votes(Prior.Custom(_ => Stall(0.0))).DrawsAsync(1).ToListAsync(source.Token).AsTask();

        await CancelOnceStalled();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading.WaitAsync(Patience));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Endless_draws_give_none_after_cancellation(bool isOption)
    {
        int count = 0;
        IAsyncEnumerable<Draw> draws = isOption
            ? Trial.Votes().DrawsAsync(1, new() { CancellationToken = source.Token })
            : Trial.Votes().DrawsAsync(1, null, source.Token);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (Draw _ in draws)
            {
                await (++count == 5 ? source.CancelAsync() : Task.CompletedTask);
            }
        });

        Assert.Equal(5, count);
    }

    [Fact]
    public async Task On_a_scheduler_an_endless_observable_can_be_cancelled_and_enumerated()
    {
        IObservable<Draw> draws = Trial.Votes().Draws(1, new SampleOptions(), TaskPoolScheduler.Default);

        Task<Draw> last = draws.Do(_ => entered.TrySetResult()).ToTask(source.Token);
        await CancelOnceStalled();

        await IsCancelled(last);
        Assert.Equal(3, draws.ToEnumerable().Take(3).Count());
    }

    private async Task IsCancelled(Task task)
    {
        var error = await Assert.ThrowsAnyAsync<OperationCanceledException>(() => task.WaitAsync(Patience));
        Assert.Equal((true, source.Token), (task.IsCanceled, error.CancellationToken));
    }

    private async Task CancelOnceStalled()
    {
        await entered.Task.WaitAsync(Patience);
        await source.CancelAsync();
    }

    /// <summary>Stands for work of any length: it lasts until the test lets it go.</summary>
    private T Stall<T>(T value)
    {
        entered.TrySetResult();
        released.Task.Wait();
        return value;
    }
}
