using System.Net;
using System.Net.Sockets;
using System.Reactive;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Text.Json.Nodes;
using static ProbitFunctional.Dashboard.Tests.Examples;

namespace ProbitFunctional.Dashboard.Tests;

public sealed class LivePageTests : IDisposable
{
    private readonly LivePage page = LivePage.Serve();
    private readonly Viewer viewer;

    public LivePageTests() => viewer = new(page.Address!);

    public void Dispose()
    {
        viewer.Dispose();
        page.Dispose();
    }

    [Fact]
    public async Task A_viewer_who_comes_after_the_run_gets_the_frame_of_its_report()
    {
        Fit fit = page.TryFit(Votes);

        JsonNode frame = await viewer.Frame(frame => frame["calibration"] is not null);

        Assert.Equal(FrameOf(Votes.Fit().SaveReport).ToJsonString(), frame.ToJsonString());
        Assert.Equal(Votes.Fit().Coefficients.AsEnumerable(), fit.Coefficients);
    }

    [Fact]
    public void Watching_changes_no_draw_and_the_callers_own_observer_still_sees_them_all()
    {
        int seen = 0;
        bool isComplete = false;

        Sample watched = page.TrySample(VotePosterior, 7, new() { DrawObserver = Observer.Create<Draw>(_ => seen++, () => isComplete = true) });

        Assert.Equal(VotePosterior.TrySample(7).Values(3, 2).AsEnumerable(), watched.Values(3, 2));
        Assert.Equal((4 * watched.DrawsPerChain, true), (seen, isComplete));
    }

    [Fact]
    public async Task Stop_is_not_convergence_even_at_the_maximum()
    {
        Task<Fit> running = Waiting.Aside(() => page.TryFit(Votes, EndlessFit));
        await viewer.Frame(frame => frame["iterations"]?["iterations"]!.AsArray().Count > 12);

        Assert.Equal(HttpStatusCode.Accepted, await viewer.Stop());

        Assert.Equal((Status.NotConverged, "the Stop button"), ((await running).Status, (await running).StoppedBy));
    }

    [Fact]
    public async Task Stop_ends_a_burn_in()
    {
        Task<Sample> running = Waiting.Aside(() => page.TrySample(VotePosterior, 7, EndlessSample with { BurnIn = int.MaxValue }));
        await viewer.Frame(frame => frame["gauges"]!.AsArray() is [{ } first, ..] && (string?)first["label"] == "Burn-in steps");

        await viewer.Stop();

        Assert.Equal(0, (await running).DrawsPerChain);
        Assert.Null((await viewer.Frame("not-converged"))["chains"]);
    }

    [Fact]
    public async Task Stop_ends_the_subscription_to_an_endless_stream_and_claims_no_verdict()
    {
        var disposed = new TaskCompletionSource();
        page.Show(VotePosterior.Draws(7).Finally(disposed.SetResult), Votes);
        await viewer.Frame(frame => frame["chains"] is not null);

        await viewer.Stop();

        await Task.WhenAll(page.Completion, disposed.Task).WaitAsync(Waiting.Patience);
        Assert.Equal("Stopped", (string?)(await viewer.Frame("ended"))["verdict"]!["headline"]);
    }

    [Fact]
    public async Task A_short_stream_of_draws_has_the_diagnostics_of_the_finished_sample()
    {
        var options = new SampleOptions { Draws = 600 };
        page.Show(VotePosterior.Draws(7, options), Votes);

        JsonNode row = (await viewer.Frame("ended"))["coefficients"]!["rows"].Named("name", "age");

        Marginal age = VotePosterior.TrySample(7, options).Coefficients[2];
        Assert.Equal([age.Mean, age.Sd, age.Lower, age.Upper, age.Mcse, age.EssBulk, age.EssTail, age.Rhat], row["values"].Numbers());
    }

    [Fact]
    public async Task A_filtered_stream_keeps_its_chains_numbers_and_its_draws_numbers()
    {
        page.Show(VotePosterior.Draws(7).Where(draw => draw.Chain == 2).Skip(10).Take(3), Votes);

        JsonNode chains = (await viewer.Frame("ended"))["chains"]!;

        Assert.Equal([3], chains["numbers"].Numbers());
        Assert.Equal([11, 12, 13], chains["traceDraws"]![0].Numbers());
    }

    [Fact]
    public async Task A_long_fit_is_thinned_but_keeps_its_first_and_last_iteration()
    {
        page.Show(Votes.Iterations(Method.Newton, Stop.After(1001)), Votes);

        double[] iterations = (await viewer.Frame("ended"))["iterations"]!["iterations"].Numbers();

        Assert.Equal((0, 1001), (iterations[0], iterations[^1]));
        Assert.InRange(iterations.Length, 128, 257);
    }

    [Fact]
    public async Task A_new_run_ends_the_last_subscription_and_a_Stop_meant_for_that_one_is_refused()
    {
        using Subject<FitState> first = new(), second = new();
        page.Show(first, Votes);
        await viewer.Frame("running");

        page.Show(second, Votes);

        Assert.Equal(HttpStatusCode.Conflict, await viewer.Stop());
        Assert.Equal((false, true), (first.HasObservers, second.HasObservers));
        page.Dispose();
        Assert.False(second.HasObservers);
        Assert.Throws<ObjectDisposedException>(() => page.Show(first, Votes));
    }

    [Fact]
    public async Task A_stream_of_another_model_fails_with_both_lengths()
    {
        page.Show(Votes.Iterations(), Separated);

        BadInputException error = await Assert.ThrowsAsync<BadInputException>(() => page.Completion.WaitAsync(Waiting.Patience));

        Assert.Contains("3 coefficients, but the model has 2", error.Message, StringComparison.Ordinal);
        Assert.Equal(error.Message, (string?)(await viewer.Frame("failed"))["verdict"]!["message"]);
    }

    [Fact]
    public async Task An_unexpected_error_reaches_the_caller_and_only_its_kind_reaches_the_page()
    {
        Assert.Throws<IOException>(() => page.TryFit(Votes, new() { Step = (_, _) => throw new IOException("a private path") }));

        Assert.Equal("It ended with an error (IOException).", (string?)(await viewer.Frame("failed"))["verdict"]!["message"]);
    }

    [Fact]
    public async Task A_client_that_has_stopped_reading_holds_up_neither_the_run_nor_other_viewers()
    {
        // Each of this model's frames takes over a megabyte, so a few fill the connection's buffers.
        var random = new Random(1);
        var x = new double[200, 99];
        Buffer.BlockCopy(Enumerable.Range(0, x.Length).Select(_ => random.NextDouble()).ToArray(), 0, x, 0, 8 * x.Length);
        Model wide = Glm.Logit(x, [.. Enumerable.Range(0, 200).Select(i => (double)(i % 2))]);
        var options = new SampleOptions { Sampler = Sampler.RandomWalk, Chains = 8, Draws = 250, BurnIn = 0 };
        Draw[] draws = await wide.WithPrior(Prior.Normal(0, 1)).Draws(7, options).ToArray();
        using var stalled = new TcpClient { ReceiveBufferSize = 1024 };
        await stalled.ConnectAsync(IPAddress.Loopback, page.Address!.Port);
        await stalled.GetStream().WriteAsync("GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n"u8.ToArray());
        await stalled.GetStream().ReadExactlyAsync(new byte[1]);

        for (int round = 0; round < 4; round++)
        {
            page.Show(draws.ToObservable(), wide);
            await page.Completion.WaitAsync(Waiting.Patience);
            Assert.Equal(100, (await viewer.Frame("ended"))["chains"]!["coefficients"]!.AsArray().Count);
        }
    }
}
