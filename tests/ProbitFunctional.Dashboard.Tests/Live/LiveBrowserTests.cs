using System.Reactive.Subjects;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using static ProbitFunctional.Dashboard.Tests.Examples;

namespace ProbitFunctional.Dashboard.Tests;

[Collection(nameof(Browser))]
public sealed class LiveBrowserTests(Browser browser)
{
    [SkippableFact]
    public async Task Points_appear_while_a_fit_is_going_and_a_reload_restores_them()
    {
        FitState[] states = [.. Votes.States()];
        using var stream = new Subject<FitState>();
        using LivePage page = stream.ShowLive(Votes, Stop.Absolute(1e-6));
        await using Tab tab = await browser.Open(page.Address!);

        Array.ForEach(states[..2], stream.OnNext);
        await Waiting.Until(async () => await tab.Drawn("iterations") is [0, 1]);
        Array.ForEach(states[2..4], stream.OnNext);
        await Waiting.Until(async () => await tab.Drawn("iterations") is [0, 1, 2, 3]);
        await tab.Page.ReloadAsync();

        Assert.Equal(new double[] { 0, 1, 2, 3 }, await tab.Drawn("iterations"));
        Assert.Equal(states[3].Coefficients.AsEnumerable(), await tab.Column("coefficients", "estimate"));
        Assert.Equal("Tolerance 1e-6 (absolute)", await tab.Page.Locator("#iterations .annotation-text").TextContentAsync());
        Assert.Equal("Fitting", await tab.Text("#headline"));
        Assert.All(tab.Requests, request => Assert.StartsWith(page.Address!.AbsoluteUri, request, StringComparison.Ordinal));
        Assert.Empty(tab.Console);
    }

    [SkippableFact]
    public async Task Traces_grow_while_chains_run_and_Stop_ends_them_with_the_sample_so_far()
    {
        using var page = LivePage.Serve();
        await using Tab tab = await browser.Open(page.Address!);
        await tab.ShowsStatus("waiting");
        Task<Sample> running = Waiting.Aside(() => page.TrySample(VotePosterior, 7, EndlessSample));

        double early = (await tab.Drawn("chains"))[^1];
        await Waiting.Until(async () => (await tab.Drawn("chains"))[^1] > early);
        Assert.False(running.IsCompleted);
        await tab.Page.ClickAsync("#stop");
        Sample sample = await running;

        Assert.InRange(sample.DrawsPerChain, early, EndlessSample.Draws!.Value - 1);
        await tab.Page.GetByText("the Stop button").WaitForAsync();
        await Waiting.Until(async () => (await tab.Drawn("chains"))[^1] == sample.DrawsPerChain);
        Assert.Equal(sample.Coefficients.Select(marginal => marginal.Mean), await tab.Column("coefficients", "mean"));
        Assert.True(await tab.Page.IsHiddenAsync("#stop"));
        Assert.Empty(tab.Console);
    }

    [SkippableFact]
    public async Task A_page_that_loses_its_server_says_so_and_shows_the_whole_run_once_it_is_back()
    {
        using var first = LivePage.Serve();
        first.TryFit(Separated);
        await using Tab tab = await browser.Open(first.Address!);
        await tab.ShowsStatus("separated");

        first.Dispose();
        await tab.Page.GetByText("The server does not answer").WaitForAsync();
        using var second = LivePage.Serve(first.Address!.Port);
        Fit fit = second.TryFit(Votes);

        await tab.ShowsStatus("converged");
        Assert.Equal(Enumerable.Range(0, fit.Iterations + 1).Select(iteration => (double)iteration), await tab.Drawn("iterations"));
        Assert.True(await tab.Page.IsHiddenAsync("#connection"));
    }

    [SkippableFact]
    public async Task Another_site_can_neither_read_the_stream_nor_press_Stop_though_it_knows_the_run()
    {
        using var stream = new Subject<FitState>();
        using LivePage page = stream.ShowLive(Votes);
        using var viewer = new Viewer(page.Address!);
        await viewer.Frame("running");
        await using WebApplication site = await Sites.Start(application => application.MapGet("/", () => Results.Content("<p>Another site", "text/html")));
        await using Tab tab = await browser.Open(site.Address());

        string[] outcomes = await tab.Page.EvaluateAsync<string[]>(
            """
            async ([page, run]) => {
              const tried = (request) => request.then(() => "answered", () => "refused");
              await fetch(`${page}stop`, { method: "POST", mode: "no-cors", headers: { "Probit-Run": run } });
              return [await tried(fetch(`${page}events`)), await tried(fetch(`${page}stop`, { method: "POST", headers: { "Probit-Run": run } }))];
            }
            """,
            new[] { page.Address!.AbsoluteUri, viewer.Run });

        Assert.Equal(["refused", "refused"], outcomes);
        Assert.True(stream.HasObservers);
    }

    [SkippableFact]
    public async Task A_mapped_page_finds_its_stream_and_its_Stop_button_under_its_own_route()
    {
        using var page = new LivePage();
        await using WebApplication site = await Sites.Start(application => application.MapGroup("/admin").MapLivePage("/runs/{id}", page));
        await using Tab tab = await browser.Open(site.Address("admin/runs/7?from=menu"));
        Task<Fit> running = Waiting.Aside(() => page.TryFit(Votes, EndlessFit));

        await tab.Page.ClickAsync("#stop");

        Assert.Equal("the Stop button", (await running).StoppedBy);
        await tab.ShowsStatus("not-converged");
        Assert.Empty(tab.Console);
    }
}
