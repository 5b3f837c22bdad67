namespace ProbitFunctional.Analyzers.Tests;

public sealed class ArgumentOutOfRangeTests
{
    private static readonly RuleCheck Check = new(new ArgumentOutOfRange());

    [Theory]
    [InlineData("Use(Stop.Absolute([|0|]));")]
    [InlineData("Use(Stop.Relative([|-1e-6|]));")]
    [InlineData("Use(Stop.Score([|double.NaN|])); Use(Stop.LogLikelihood([|double.PositiveInfinity|]));")]
    [InlineData("Use(Stop.ModifiedRelative(epsilon: [|0.0|], tolerance: 1e-6));")]
    [InlineData("Use(Stop.Absolute([|1 / 1000|]));")]
    [InlineData("const double Sd = -1; Use(Prior.Normal(0, [|Sd|]));")]
    [InlineData("Use(Prior.StudentT([|0|], -1, [|0f|]));")]
    [InlineData("Use(Proposal.RandomWalk([|0|]));")]
    [InlineData("Use(Proposal.RandomWalk([0.1, [|0|]])); Use(Proposal.SingleSite(new[] { [|-1.0|], 2 }));")]
    [InlineData("Use(Stop.After([|-1|]).Times([|0|]));")]
    [InlineData("Use(posterior.Sample(7, chains: [|0|]));")]
    [InlineData("Use(new SampleOptions { Thin = [|0|], Draws = [|-5|], DegreesOfFreedom = [|0|] });")]
    [InlineData("Use(new FitOptions() with { Level = [|95|] });")]
    [InlineData("Use(new FitOptions { Level = [|1|] });")]
    public Task A_constant_outside_its_range_is_marked(string code) => Check.Marks(code);

    [Theory]
    [InlineData("Use(Stop.Absolute(1e-300)); Use(Stop.Absolute(double.Epsilon));")]
    [InlineData("Use(Stop.After(0).Times(1));")]
    [InlineData("Use(Prior.Normal(-5, 1)); Use(Prior.Normal([-1, 0], [1, 2]));")]
    [InlineData("Use(posterior.Sample(0)); Use(posterior.Sample(-7, 1, 1));")]
    [InlineData("Use(new SampleOptions { BurnIn = 0, Draws = null, Threads = default, Step = null, Level = 0.5 });")]
    [InlineData("double tolerance = 0; tolerance = 1e-6; Use(Stop.Absolute(tolerance));")]
    [InlineData("Use(Stop.Absolute(flag ? 1 : 0));")]
    [InlineData("double[] steps = [1]; Use(Proposal.RandomWalk([.. steps, 1]));")]
    [InlineData("Use(Proposal.RandomWalk(new double[0]));")]
    [InlineData("Assert.Throws<ArgumentOutOfRangeException>(() => Stop.Absolute(0));")]
    [InlineData("Mine(0); void Mine([Other.Positive] double x) { } namespace Other { class PositiveAttribute : Attribute; }")]
    public Task A_value_in_range_or_not_known_is_left_alone(string code) => Check.Marks(code);

    [Theory]
    [InlineData("Use(Prior.Normal(0, [|-0.5|]));", "'sd' must be a finite number above zero, but is -0.5")]
    [InlineData("Use(new SampleOptions { Thin = [|0|] });", "'Thin' must be at least 1, but is 0")]
    public async Task The_message_gives_the_range_and_the_value(string code, string message) =>
        Assert.Equal(message, Assert.Single(await Check.Marks(code)).Text());

    [Theory]
    [InlineData("Use(Stop.Absolute());")]
    [InlineData("""Use(Stop.Absolute("0"));""")]
    [InlineData("Use(Stop.Absolute(-));")]
    [InlineData("Use(new SampleOptions { Thin = });")]
    public Task Half_typed_code_gets_no_warning(string code) => Check.IgnoresBroken(code);

    [Fact]
    public Task No_stage_of_typing_crashes_the_rule() =>
        Check.SurvivesTyping("posterior.Sample(7, new SampleOptions { Thin = 0, Step = [1, -1] });");

    [Fact]
    public Task Your_own_parameters_can_declare_ranges() => Check.Marks("Mine([|0|]); Mine(2); void Mine([AtLeast(2)] int folds) { }");
}
