namespace ProbitFunctional.Analyzers.Tests;

public sealed class DiscardedResultTests
{
    private static readonly RuleCheck Check = new(new DiscardedResult(), new DiscardedResultFix());

    [Theory]
    [InlineData("[|model.WithPrior(prior)|];")]
    [InlineData("[|model.WithThreads(2)|];")]
    [InlineData("[|model?.WithPrior(prior)|];")]
    [InlineData("[|ChainExtensions.WithPrior(model, prior)|];")]
    [InlineData("var state = model.Start(); [|model.Step(state)|];")]
    [InlineData("var state = model.Start(); [|ProbitFunctional.FSharp.Steps.fisherStep(model, state)|];")]
    [InlineData("var state = posterior.Start(7); [|posterior.Step(Proposal.RandomWalk(1), state)|];")]
    [InlineData("var rule = Stop.Absolute(1e-6); [|rule.Or(Stop.After(50))|]; [|rule.And(rule)|]; [|rule.Times(2)|];")]
    [InlineData("[|model.Iterations()|]; [|posterior.Draws(7)|]; [|posterior.Summaries(7)|];")]
    [InlineData("[|model.States()|]; [|model.StatesAsync()|];")]
    [InlineData("[|model.Iterations().Do(Use)|];")]
    [InlineData("var draws = posterior.Draws(7); [|draws.Take(3).Publish()|];")]
    [InlineData("void Configure() => [|model.WithPrior(prior)|];")]
    [InlineData("Action act = () => { [|model.WithPrior(prior)|]; };")]
    [InlineData("try { [|model.WithPrior(prior)|]; model.Fit(); } catch (FitException) { }")]
    [InlineData("[|posterior.DrawsAsync(7)|]; [|posterior.SummariesAsync(7)|];")]
    [InlineData("var fit = model.Fit(); [|fit.Predict(table)|]; [|fit.ToPredictor().Predict(table)|]; [|fit.Effects()|];")]
    public Task A_discarded_pure_result_is_marked(string code) => Check.Marks(code);

    [Theory]
    [InlineData("var kept = model.WithPrior(prior);")]
    [InlineData("_ = model.WithPrior(prior);")]
    [InlineData("Use(model.WithPrior(prior));")]
    [InlineData("var state = model.Start(); state = model.Step(state);")]
    [InlineData("Posterior Make() => model.WithPrior(prior);")]
    [InlineData("model.Fit(); model.TryFit(); posterior.Sample(7);")]
    [InlineData("""model.Fit().Save("model.json");""")]
    [InlineData("model.Iterations().Subscribe(Use);")]
    [InlineData("model.Iterations().Wait();")]
    [InlineData("await model.Iterations();")]
    [InlineData("model.Iterations().ToTask();")]
    [InlineData("model.Iterations().RunAsync(token);")]
    [InlineData("model.Iterations().Publish().Connect();")]
    [InlineData("model.Iterations().Do(Use).Publish().AutoConnect(0);")]
    [InlineData("Observable.Range(0, 3).Select(x => x);")]
    [InlineData("Logged(); Model Logged() { Use(model); return model; }")]
    [InlineData("model.WithLog(); namespace ProbitFunctional { static class Mine { public static Model WithLog(this Model m) => m; } }")]
    [InlineData("model.Iterations().Watched(); static class Mine { public static IObservable<T> Watched<T>(this IObservable<T> s) => s; }")]
    public Task A_result_that_is_used_or_a_call_with_an_effect_is_left_alone(string code) => Check.Marks(code);

    [Theory]
    [InlineData("Assert.Throws<ArgumentNullException>(() => model.WithPrior(null));")]
    [InlineData("Assert.Throws<ArgumentNullException>(() => { model.WithPrior(null); });")]
    [InlineData("Action act = () => model.WithPrior(null);")]
    [InlineData("try { model.WithPrior(prior); } catch (Exception) { }")]
    [InlineData("try { model.WithPrior(prior); Use(true); } catch (BadInputException) { Use(false); }")]
    [InlineData("try { model.Fit().Predict(table); } catch (BadInputException) { Use(false); }")]
    public Task A_call_that_is_made_to_see_it_refused_is_left_alone(string code) => Check.Marks(code);

    [Theory]
    [InlineData("[|model.WithPrior(prior)|];", "The result of 'WithPrior' is discarded. The call changes nothing: it returns a new Posterior.")]
    [InlineData("[|model.Iterations()|];", "The result of 'Iterations' is discarded. A stream does no work until something subscribes to it.")]
    public async Task The_message_says_why_nothing_happens(string code, string message) =>
        Assert.Equal(message, Assert.Single(await Check.Marks(code)).Text());

    [Theory]
    [InlineData("model.WithPrior(")]
    [InlineData("model.WithPrior;")]
    [InlineData("model.WithPrior(missing, 3);")]
    [InlineData("model.")]
    [InlineData("var s = s.Take(1); s.Take(2);")]
    public Task Half_typed_code_gets_no_warning(string code) => Check.IgnoresBroken(code);

    [Fact]
    public Task No_stage_of_typing_crashes_the_rule() =>
        Check.SurvivesTyping("var s = model.Iterations(); s.Do(Use); model.Step(model.Start());");

    [Theory]
    [InlineData("var state = model.Start(); model.Step(state);", "var state = model.Start(); state = model.Step(state);")]
    [InlineData(
        "void Limit(StopRule<FitState> rule) { if (flag) rule.Or(Stop.After(5)); }",
        "void Limit(StopRule<FitState> rule) { if (flag) rule = rule.Or(Stop.After(5)); }")]
    [InlineData("// why\nmodel.WithPrior(prior); // note", "// why\nvar posterior = model.WithPrior(prior); // note")]
    [InlineData("model.WithThreads(2);", "var model2 = model.WithThreads(2);")]
    [InlineData("foreach (var s in model.States()) { model.Step(s); }", "foreach (var s in model.States()) { var fitState = model.Step(s); }")]
    [InlineData("if (flag) model.WithPrior(prior);", null)]
    [InlineData("model.Iterations();", null)]
    public async Task The_fix_keeps_the_result(string code, string? expected) =>
        Assert.Equal(expected, await Check.Fixed(code));
}
