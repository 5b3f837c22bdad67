using System.Text.Json.Nodes;
using static ProbitFunctional.Dashboard.Tests.Examples;

namespace ProbitFunctional.Dashboard.Tests;

public sealed class RuleThresholdTests
{
    [Fact]
    public void Each_tolerance_of_a_rule_is_marked_on_the_measure_that_it_bounds()
    {
        StopRule<FitState> rule = Stop.Absolute(1.5e-6).Times(2).And(Stop.Relative(0.01)).Or(Stop.ModifiedRelative(1e-9))
            .Or(Stop.LogLikelihood(1e-12).And(Stop.Score(2))).Or(Stop.Default);

        Assert.Equal(
            [("Absolute", 1.5e-6), ("Relative", 0.01), ("Modified relative", 1e-9), ("Log-likelihood", 1e-12), ("Score", 2), ("Distance left", 3e-8)],
            Changes(rule).Select(series => ((string)series!["name"]!, series["tolerances"].Numbers().Single())));
    }

    [Fact]
    public void A_users_rule_has_no_tolerance_whatever_its_name() => Assert.All(
        Changes(Stop.Where<FitState>("absolute change below 5 or the default accuracy", state => state.Iteration == 3)),
        series => Assert.Empty(series!["tolerances"].Numbers()));

    [Fact]
    public void The_three_changes_are_drawn_whatever_the_rule()
    {
        FitState[] states = [.. Votes.States(new() { Stop = Stop.After(3) })];

        JsonArray changes = Changes(Stop.After(3));

        Assert.Equal(3, changes.Count);
        Assert.Equal(states[1..].Select(state => state.AbsoluteChange), changes[0]!["values"].Numbers()[1..]);
        Assert.Equal(states[2..].Select(state => state.RelativeChange), changes[1]!["values"].Numbers()[2..]);
        Assert.Equal(states[1..].Select(state => state.ModifiedRelativeChange), changes[2]!["values"].Numbers()[1..]);
    }

    [Fact]
    public void The_ESS_gauge_has_the_rules_target_even_if_the_run_ends_short_of_it()
    {
        Sample sample = VotePosterior.TrySample(7, new() { Stop = Stop.UntilEss(50_000), Draws = 300 });

        JsonNode gauge = FrameOf(sample.SaveReport)["gauges"].Named("label", "Smallest bulk ESS");

        Assert.Equal(("Target: at least 50,000", false), ((string?)gauge["target"], (bool)gauge["isMet"]!));
    }

    private static JsonArray Changes(StopRule<FitState> rule) => FrameOf(Votes.TryFit(Method.Auto, rule).SaveReport)["iterations"]!["changes"]!.AsArray();
}
