namespace ProbitFunctional.Analyzers.Tests;

public sealed class RepeatedSubscriptionTests
{
    private static readonly RuleCheck Check = new(new RepeatedSubscription(), new RepeatedSubscriptionFix());

    [Theory]
    [InlineData("var s = model.Iterations(); s.Subscribe(Use); [|s.Subscribe(Use)|];")]
    [InlineData("var s = model.Iterations(); s.Subscribe(Use); Use([|await s|]); Use([|s.Wait()|]);")]
    [InlineData("var s = model.Iterations(); using var first = s.Subscribe(Use); if (flag) { [|s.ToList().Wait()|]; }")]
    [InlineData("var s = posterior.Draws(7); s.Take(5).Subscribe(Use); [|s.Skip(9).Take(5).Subscribe(Use)|];")]
    [InlineData("var s = model.Iterations(); var values = s.Select(x => x.LogLikelihood); values.Wait(); [|s.Wait()|];")]
    [InlineData("var s = model.Iterations(); [|s.Zip(s.Skip(1), (a, b) => b.Iteration - a.Iteration).Wait()|];")]
    [InlineData("void Show(IObserver<FitState> a, IObserver<FitState> b) { var s = model.Iterations(); s.Subscribe(a); [|s.Subscribe(b)|]; }")]
    [InlineData("var s = model.Iterations(); await Task.WhenAll(s.ToTask(), [|s.ToTask()|]);")]
    public Task A_second_subscription_is_marked(string code) => Check.Marks(code);

    [Theory]
    [InlineData("var s = model.Iterations(); s.Subscribe(Use);")]
    [InlineData("model.Iterations().Subscribe(Use); model.Iterations().Subscribe(Use);")]
    [InlineData("var s = model.Iterations(); if (flag) s.Subscribe(Use); else s.Wait();")]
    [InlineData("var s = model.Iterations(); if (flag) { s.Subscribe(Use); return; } s.Wait();")]
    [InlineData("var s = model.Iterations(); Use(flag ? s.Wait() : s.Take(1).Wait());")]
    [InlineData("var s = model.Iterations(); Use(flag ? s.Wait() : null); if (!flag) s.Wait();")]
    [InlineData("var s = model.Iterations(); Use((flag ? s : s.Take(1)).Wait());")]
    [InlineData("var s = model.Iterations(); switch (args.Length) { case 0: s.Wait(); break; default: s.Wait(); break; }")]
    [InlineData("var s = model.Iterations(); try { s.Wait(); } catch (Exception) { s.Wait(); }")]
    [InlineData("var s = model.Iterations(); s.Wait(); Action again = () => s.Wait();")]
    [InlineData("var s = model.Iterations(); var run = s.Subscribe(Use); run.Dispose(); s.Subscribe(Use);")]
    [InlineData("var s = model.Iterations(); s.Wait(); s = model.Iterations(Method.Newton); s.Wait();")]
    [InlineData("var s = model.Iterations().Publish(); s.Subscribe(Use); s.Subscribe(Use); s.Connect();")]
    [InlineData("var s = model.Iterations().Replay().RefCount(); s.Subscribe(Use); s.Wait();")]
    [InlineData("var s = model.Iterations(); var hot = s.Publish(); hot.Subscribe(Use); hot.Subscribe(Use); hot.Connect();")]
    [InlineData("model.Iterations().Publish(s => s.Zip(s.Skip(1), (a, b) => a)).Wait();")]
    [InlineData("var s = model.Iterations(); var a = s.Take(1); var b = s.Take(2); (flag ? a : b).Wait();")]
    [InlineData("var all = await model.Iterations().ToList(); Use(all.Last()); Use(all.Last());")]
    [InlineData("var all = model.Iterations().ToList().Wait(); Use(all.Last()); Use(all.Last());")]
    [InlineData("var task = model.Iterations().ToTask(); await task; await task;")]
    [InlineData("var s = Observable.Range(0, 3); s.Wait(); s.Wait();")]
    [InlineData("void Show(IObservable<FitState> s) { s.Subscribe(Use); s.Subscribe(Use); }")]
    public Task One_run_or_runs_that_are_meant_are_left_alone(string code) => Check.Marks(code);

    [Theory]
    [InlineData("var s = model.Iterations(); s.Subscribe(Use); s.Subscr")]
    [InlineData("var s = model.Iterations(,); s.Subscribe(Use); s.Subscribe(Use);")]
    [InlineData("IObservable<int> s = s.Merge(s); s.Wait(); s.Wait();")]
    public Task Half_typed_code_gets_no_warning(string code) => Check.IgnoresBroken(code);

    [Fact]
    public Task No_stage_of_typing_crashes_the_rule() =>
        Check.SurvivesTyping("var s = model.Iterations(); s.Subscribe(Use); await s.Zip(s).Take(2);");

    [Theory]
    [InlineData("var s = model.Iterations(); s.Wait(); await s;", "var s = model.Iterations().Replay().AutoConnect(); s.Wait(); await s;")]
    [InlineData(
        "var s = posterior.Draws(7); s.Subscribe(Use); s.Take(5).Wait();",
        "var s = posterior.Draws(7).Publish().RefCount(2); s.Subscribe(Use); s.Take(5).Wait();")]
    [InlineData("var s = posterior.Draws(7); s.Take(5).Wait(); s.Take(5).Wait();", null)]
    [InlineData("var s = posterior.Draws(7); s.Take(5).Subscribe(Use); if (flag) { s.Take(5).Wait(); }", null)]
    [InlineData("var s = posterior.Draws(7); s.Take(5).Subscribe(Use); s.Take(5).Wait(); Use(s);", null)]
    public async Task The_fix_shares_the_stream_where_that_is_safe(string code, string? expected) =>
        Assert.Equal(expected, await Check.Fixed(code));

    [Theory]
    [InlineData("model.Iterations(Method.Fisher, Stop.After(3))", "s.Subscribe(x => Use(x.Iteration)); Use(s.Wait().Iteration);", 8, 4)]
    [InlineData("posterior.Draws(7)", "s.Take(2).Subscribe(x => Use(x.Chain)); Use(s.Take(3).Wait().Chain);", 5, 3)]
    public async Task After_the_fix_subscribers_get_the_same_values_from_one_run(string source, string subscribers, int before, int after)
    {
        string code = $"int made = 0; var s = {source}.Do(_ => made++); {subscribers} Use(made);";
        List<object> cold = Snippet.Run(code), shared = Snippet.Run((await Check.Fixed(code))!);
        Assert.Equal(cold[..^1], shared[..^1]);
        Assert.Equal((before, after), ((int)cold[^1], (int)shared[^1]));
    }
}
