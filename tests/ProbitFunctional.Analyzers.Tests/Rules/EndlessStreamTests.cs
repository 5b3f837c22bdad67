namespace ProbitFunctional.Analyzers.Tests;

public sealed class EndlessStreamTests
{
    private static readonly RuleCheck Check = new(new EndlessStream(), new EndlessStreamFix());

    [Theory]
    [InlineData("[|await posterior.Draws(7)|];")]
    [InlineData("[|posterior.Draws(7).Wait()|];")]
    [InlineData("await [|posterior.Draws(seed: 7).LastAsync()|];")]
    [InlineData("[|posterior.Draws(7).ToList()|].Wait();")]
    [InlineData("[|posterior.Draws(7).ToArray()|].Subscribe(Use);")]
    [InlineData("await [|posterior.Draws(7).ToTask()|];")]
    [InlineData("await [|posterior.Draws(7).ForEachAsync(Use)|];")]
    [InlineData("Use([|posterior.Draws(7).ToEnumerable().ToList()|]);")]
    [InlineData("await [|posterior.Draws(7).Skip(100).Select(d => d.Position[0]).Average()|];")]
    [InlineData("var draws = posterior.Draws(7); var first = draws.Where(d => d.Chain == 0); [|first.Wait()|];")]
    [InlineData("var options = new SampleOptions { Chains = 2, Thin = 5 }; [|posterior.Draws(7, options).Wait()|];")]
    [InlineData("[|Observable.Wait(posterior.Draws(7))|];")]
    [InlineData("[|posterior.Summaries(7).Wait()|];")]
    [InlineData("[|await posterior.Summaries(7, new() { Chains = 2 }, Pool)|];")]
    public Task A_wait_for_the_end_of_endless_draws_is_marked(string code) => Check.Marks(code);

    [Theory]
    [InlineData("[|posterior.Draws(7).Subscribe(Use)|];")]
    [InlineData("[|posterior.Summaries(7).Where(s => s.Draws > 0).Subscribe(Use, token)|];")]
    [InlineData("[|posterior.Draws(7).Subscribe(System.Reactive.Observer.Create<Draw>(Use))|];")]
    [InlineData("await [|posterior.Draws(7).ToTask(token)|];")]
    [InlineData("await [|posterior.Draws(7, new SampleOptions(), null).ForEachAsync(Use, token)|];")]
    [InlineData("await [|posterior.Draws(7).Do(Use).LastAsync().ToTask(token)|];")]
    [InlineData("Use([|posterior.Draws(7).ToEnumerable()|].Take(5).ToList());")]
    [InlineData("foreach (var s in [|posterior.Summaries(7).ToEnumerable()|]) { break; }")]
    public async Task A_subscription_inside_which_endless_draws_run_is_marked_with_the_way_that_works(string code) =>
        Assert.Matches("Use (Draws|Summaries)Async with await foreach", Assert.Single(await Check.Marks(code)).Text());

    [Theory]
    [InlineData("posterior.Draws(7, new SampleOptions(), Pool).Subscribe(Use);")]
    [InlineData("await posterior.Summaries(7, scheduler: Pool).ToTask(token);")]
    [InlineData("Use(posterior.Draws(7, new SampleOptions(), Pool).ToEnumerable().Take(5).ToList());")]
    [InlineData("posterior.Draws(7).SubscribeOn(Pool).Subscribe(Use);")]
    [InlineData("posterior.Draws(7).Take(5).Subscribe(Use);")]
    [InlineData("posterior.Draws(7).TakeUntil(token).Subscribe(Use);")]
    [InlineData("posterior.Draws(7).Subscribe(d => token.ThrowIfCancellationRequested());")]
    [InlineData("posterior.Summaries(7, new() { Draws = 5 }).Subscribe(Use);")]
    [InlineData("model.Iterations().Subscribe(Use);")]
    public Task A_subscription_that_returns_is_left_alone(string code) => Check.Marks(code);

    [Theory]
    [InlineData("posterior.Draws(7).Subscribe(Use);", "posterior.Draws(7, options: new(), scheduler: TaskPoolScheduler.Default).Subscribe(Use);")]
    [InlineData("var s = posterior.Summaries(7); await s.ToTask(token);", "var s = posterior.Summaries(7, scheduler: TaskPoolScheduler.Default); await s.ToTask(token);")]
    [InlineData("posterior.Draws(7, chains: 2).Subscribe(Use);", null)]
    [InlineData("posterior.Draws(7).Wait();", null)]
    public async Task The_fix_of_a_subscription_gives_the_stream_a_scheduler(string code, string? expected) => Assert.Equal(
        expected is null ? null : $"using System.Reactive.Concurrency;\n{expected}\n",
        await new RuleCheck(new EndlessStream(), new BlockingStreamFix()).Fixed($"{code}\n"));

    [Theory]
    [InlineData("posterior.Draws(7).Take(10).ToList().Wait();")]
    [InlineData("await posterior.Draws(7).TakeWhile(d => d.Iteration < 9).Select(d => d.Chain);")]
    [InlineData("await posterior.Draws(7).TakeUntil(Observable.Timer(TimeSpan.FromSeconds(1)));")]
    [InlineData("await posterior.Draws(7).FirstAsync();")]
    [InlineData("await posterior.Draws(7).Any(d => d.Accepted);")]
    [InlineData("await posterior.Draws(7).Zip(Observable.Range(0, 5), (d, i) => d).ToList();")]
    [InlineData("await posterior.Draws(7).Buffer(10).Take(2);")]
    [InlineData("await posterior.Draws(7).ToList().Timeout(TimeSpan.FromSeconds(1));")]
    [InlineData("await posterior.Draws(7).Do(d => token.ThrowIfCancellationRequested());")]
    [InlineData("await posterior.Draws(7).Select(d => d.Accepted ? d : throw new Exception());")]
    [InlineData("await posterior.Draws(7, new SampleOptions { Draws = 100 });")]
    [InlineData("await posterior.Draws(7, new SampleOptions { Stop = Stop.UntilEss(400) });")]
    [InlineData("await posterior.Draws(7, new SampleOptions { TimeLimit = TimeSpan.FromSeconds(1) });")]
    [InlineData("await posterior.Draws(7, new SampleOptions { CancellationToken = token });")]
    [InlineData("await posterior.Draws(7, new SampleOptions() with { Draws = 5 });")]
    [InlineData("void Run(SampleOptions options) => posterior.Draws(7, options).Wait();")]
    [InlineData("var draws = posterior.Draws(7); draws = draws.Take(5); draws.Wait();")]
    [InlineData("var draws = posterior.Draws(7); Cut(ref draws); draws.Wait(); void Cut(ref IObservable<Draw> s) => s = s.Take(1);")]
    [InlineData("var draws = posterior.Draws(7); (draws, flag) = (draws.Take(1), true); draws.Wait();")]
    [InlineData("await model.Iterations().ToList();")]
    [InlineData("Assert.Throws<BadInputException>(() => posterior.Draws(7, chains: 5000).Wait());")]
    public Task A_stream_that_something_may_end_is_left_alone(string code) => Check.Marks(code);

    [Theory]
    [InlineData("posterior.Draws().Wait();")]
    [InlineData("posterior.Draws(7).Tak(3).Wait();")]
    [InlineData("await posterior.Draws(7).;")]
    [InlineData("IObservable<Draw> a = b, b = a; a.Wait();")]
    public Task Half_typed_code_gets_no_warning(string code) => Check.IgnoresBroken(code);

    [Fact]
    public Task No_stage_of_typing_crashes_the_rule() =>
        Check.SurvivesTyping("var s = posterior.Draws(7, new SampleOptions { Thin = 2 }); await s.Skip(1).ToList();");

    [Theory]
    [InlineData("posterior.Draws(7).Skip(5).ToList().Wait();", "posterior.Draws(7).Skip(5).Take(1000).ToList().Wait();")]
    [InlineData("var draws = posterior.Draws(7); await draws;", "var draws = posterior.Draws(7); await draws.Take(1000);")]
    public async Task The_fix_ends_the_stream_before_the_wait(string code, string? expected) =>
        Assert.Equal(expected, await Check.Fixed(code));

    [Fact]
    public async Task The_fix_imports_Rx_where_it_is_missing() => Assert.Equal(
        "using System.Reactive.Linq;\nusing System.Text;\nawait posterior.Draws(7).Take(1000).ToTask();",
        await Check.Fixed("using System.Text;\nawait posterior.Draws(7).ToTask();", importsRx: false));
}
