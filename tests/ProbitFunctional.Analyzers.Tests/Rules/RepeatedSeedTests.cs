namespace ProbitFunctional.Analyzers.Tests;

public sealed class RepeatedSeedTests
{
    private static readonly RuleCheck Check = new(new RepeatedSeed(), new RepeatedSeedFix());

    [Theory]
    [InlineData("for (int i = 0; i < 4; i++) { Use(posterior.Start([|7|])); }")]
    [InlineData("""for (int i = 0; i < 4; i++) { posterior.Draws(seed: [|7|]).Take(9).Subscribe(d => Console.WriteLine($"{i} {d}")); }""")]
    [InlineData("var runs = new Sample[4]; for (int i = 0; i < 4; i++) { runs[i] = posterior.Sample([|7|], chains: 1); }")]
    [InlineData("var runs = new List<Sample>(); while (runs.Count < 4) { runs.Add(posterior.TrySample([|7|])); }")]
    [InlineData("foreach (int chain in Enumerable.Range(0, 4)) { Use((chain + 1, posterior.StartAt([0, 0], [|7|]))); }")]
    [InlineData("Use(Enumerable.Range(0, 4).Select(_ => posterior.Draws([|7|], new SampleOptions { Chains = 1 })));")]
    [InlineData("Parallel.For(0, 4, i => Use(posterior.Start([|7|])));")]
    [InlineData("for (int i = 0; i < 4; i++) { Use(Task.Run(() => posterior.Sample([|7|]))); }")]
    [InlineData("const long Seed = 7; for (int i = 0; i < 4; i++) { Use(model.WithPrior(Prior.Normal(0, 1)).Start([|Seed|])); }")]
    [InlineData("void Run(Posterior p) { int seed = 7; for (int i = 0; i < 4; i++) { Use(p.Start([|seed|])); } }")]
    [InlineData("for (int i = 0; i < 4; i++) { var s = posterior.Start([|7|]); for (int t = 0; t < 9; t++) s = posterior.Step(Proposal.Shaped(1), s); }")]
    public Task The_same_chain_in_every_round_is_marked(string code) => Check.Marks(code);

    [Theory]
    [InlineData("Use(posterior.Start(7)); Use(posterior.Start(7));")]
    [InlineData("for (int i = 0; i < 4; i++) { Use(posterior.Start(7 + i)); }")]
    [InlineData("long seed = 7; for (int i = 0; i < 4; i++) { Use(posterior.Start(seed)); seed++; }")]
    [InlineData("for (int i = 0; i < 4; i++) { Use(posterior.Start(Random.Shared.Next())); }")]
    [InlineData("for (int i = 0; i < 4; i++) { Use(posterior.StartAt([i, 0], 7)); }")]
    [InlineData("double[] at = [0, 0]; for (int i = 0; i < 4; i++) { at[0]++; Use(posterior.StartAt(at, 7)); }")]
    [InlineData("var p = posterior; for (int i = 0; i < 4; i++) { Use(p.Sample(7)); p = model.WithPrior(Prior.Flat); }")]
    [InlineData("for (int i = 0; i < 4; i++) { Use(Next().Sample(7)); } Posterior Next() => posterior;")]
    public Task Chains_that_differ_are_left_alone(string code) => Check.Marks(code);

    [Theory]
    [InlineData("foreach (double sd in new[] { 1.0, 10 }) { Use(model.WithPrior(Prior.Normal(0, sd)).Sample(7)); }")]
    [InlineData("foreach (Sampler kind in Enum.GetValues<Sampler>()) { Use(posterior.Sample(7, new SampleOptions { Sampler = kind })); }")]
    [InlineData("foreach (int threads in new[] { 1, 2 }) { Use(posterior.Sample(7, new SampleOptions { Threads = threads })); }")]
    [InlineData("foreach (int n in new[] { 10, 100 }) { Use(posterior.Draws(7).Take(n)); }")]
    [InlineData("Proposal[] all = []; for (int i = 0; i < 4; i++) { Use(posterior.Step(all[i], posterior.Start(7))); }")]
    [InlineData("var queue = new Queue<Proposal>(); while (queue.Count > 0) { seen.Add(posterior.Step(queue.Dequeue(), posterior.Start(7))); }")]
    [InlineData("for (int i = 0; i < 4; i++) { Walk(posterior.Start(7), 0.1 * i); } void Walk(ChainState s, double step) { }")]
    [InlineData("for (var s = posterior.Start(7); s.Iteration < 9; s = posterior.Step(Proposal.Shaped(1), s)) { Use(s); }")]
    [InlineData("ChainState s = null; for (int i = 0; i < 9; i++) { s ??= posterior.Start(7); }")]
    [InlineData("ChainState s = null; for (int i = 0; i < 9; i++) { if (s is null) { s = posterior.Start(7); } }")]
    [InlineData("foreach (var draw in posterior.Draws(7).Take(9).ToEnumerable()) { Use(draw); }")]
    [InlineData("while (Console.ReadLine() is not null) { Console.WriteLine(posterior.Sample(7)); }")]
    [InlineData("var clock = System.Diagnostics.Stopwatch.StartNew(); for (int i = 0; i < 9; i++) { posterior.Sample(7); }")]
    public Task One_seed_for_a_comparison_or_a_single_start_is_left_alone(string code) => Check.Marks(code);

    [Theory]
    [InlineData("for (int i = 0; i < 4; i++) { posterior.Start(); }")]
    [InlineData("for (int i = 0; i < 4; i++) { posterior.Start(7 + ); }")]
    [InlineData("for (int i = 0; i < 4; i++) { missing.Start(7); }")]
    [InlineData("for (int i = 0; i < 4; i++) { Posterior p = p; p.Start(7); }")]
    public Task Half_typed_code_gets_no_warning(string code) => Check.IgnoresBroken(code);

    [Fact]
    public Task No_stage_of_typing_crashes_the_rule() =>
        Check.SurvivesTyping("var a = new ChainState[4]; for (int i = 0; i < 4; i++) a[i] = posterior.Start(7);");

    [Theory]
    [InlineData("for (int i = 0; i < 4; i++) Use(posterior.Start(seed: 7));", "for (int i = 0; i < 4; i++) Use(posterior.Start(seed: 7 + i));")]
    [InlineData("Parallel.For(0, 4, c => posterior.Start(1 << 9));", "Parallel.For(0, 4, c => posterior.Start((1 << 9) + c));")]
    [InlineData("Use(Enumerable.Range(0, 4).Select(_ => posterior.Start(7)));", null)]
    public async Task The_fix_adds_the_counter(string code, string? expected) =>
        Assert.Equal(expected, await Check.Fixed(code));

    [Fact]
    public async Task The_chains_are_the_same_before_the_fix_and_differ_after_it()
    {
        const string Code = "for (int i = 0; i < 4; i++) Use(posterior.Start(7).Position[0]);";
        Assert.Single(Snippet.Run(Code).Distinct());
        Assert.Equal(4, Snippet.Run((await Check.Fixed(Code))!).Distinct().Count());
    }
}
