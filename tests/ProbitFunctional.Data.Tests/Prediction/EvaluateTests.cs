using System.Text.Json.Nodes;
using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class EvaluateTests
{
    // The fitted probabilities are 0.25 for a and 0.5 for b.
    private static readonly Table Fitted = Csv("y,g|win,a|loss,a|loss,a|loss,a|win,b|loss,b");

    private static Fit Wins => Glm.FromFormula("y ~ g", Fitted, Family.Probit).Fit();

    /// <summary>For one success and two failures in a, and two successes and one failure in b.</summary>
    private static void AssertScores(Scores scores)
    {
        Close(-(Math.Log(0.25) + (2 * Math.Log(0.75)) + (3 * Math.Log(0.5))) / 6, scores.LogLoss, 1e-7);
        Close(((0.75 * 0.75) + (2 * 0.25 * 0.25) + (3 * 0.25)) / 6, scores.Brier, 1e-7);

        // Of nine pairs, four are in order and four are ties.
        Close((4 + (4 * 0.5)) / 9, scores.Auc, 1e-12);
    }

    [Fact]
    public void Ties_count_half_and_rows_that_lack_a_value_are_counted()
    {
        Scores scores = Wins.Evaluate(Csv("g,y|b,win|a,win|a,loss|,win|a,loss|b,win|b,loss|b,NA"));
        AssertScores(scores);
        Assert.Equal((6, 2, "dropped-rows"), (scores.Observations, scores.DroppedRows, Assert.Single(scores.Warnings).Code));
    }

    [Theory]
    [InlineData("k", "n", null)]
    [InlineData("cbind(k, n - k)", null, null)]
    [InlineData("k/n", null, "n")]
    public void Grouped_rows_score_as_their_single_trials(string response, string? trials, string? weights)
    {
        Fit fit = Glm.FromFormula($"{response} ~ g", Csv("k,n,g|1,4,a|1,2,b"), Family.Logit, new() { Trials = trials, Weights = weights }).Fit();
        Scores scores = fit.Evaluate(Csv("k,n,g|1,3,a|0,0,a|2,3,b"));
        AssertScores(scores);
        Assert.Equal((2, 6), (scores.Observations, scores.Trials));
    }

    [Fact]
    public void Weights_count_as_repeats() => AssertScores(Wins.Evaluate(Csv("y,g,w|win,a,1|loss,a,2|win,b,2|loss,b,1"), new() { Weights = "w" }));

    [Fact]
    public void Weights_count_as_repeats_of_a_count()
    {
        Scores scores = Glm.FromFormula("y ~ 1", Csv("y|1|3"), Family.Poisson).Fit().Evaluate(Csv("y,w|0,3|3,1"), new() { Weights = "w" });
        Close(Math.Sqrt(((3 * 4) + 1) / 4.0), scores.RootMeanSquaredError, 1e-7);
        Close(((3 * 2) + 2 - Math.Log(8.0 / 6)) / 4, scores.LogLoss, 1e-7);
    }

    [Fact]
    public void A_file_that_names_only_the_success_takes_one_other_level_as_the_failure()
    {
        using var file = new MemoryStream();
        Wins.ToPredictor().Save(file);
        JsonNode saved = JsonNode.Parse(file.ToArray())!;
        saved["formula"]!.AsObject().Remove("response");
        var predictor = Predictor.Load(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(saved.ToJsonString())));
        AssertScores(predictor.Evaluate(Csv("g,y|b,win|a,win|a,zero|a,zero|b,win|b,zero")));
        Refused(() => predictor.Evaluate(Csv("g,y|b,Win|a,loss")), "\"Win\"");
    }

    [Fact]
    public void One_outcome_alone_has_no_AUC_and_keeps_its_meaning()
    {
        Scores scores = Wins.Evaluate(Csv("g,y|a,win"));
        Close(Math.Log(4), scores.LogLoss, 1e-7);
        Assert.Equal((double.NaN, "no-auc"), (scores.Auc, Assert.Single(scores.Warnings).Code));
    }

    [Theory]
    [InlineData("g,y|a,won", "Did you mean \"win\"?")]
    [InlineData("g,y|a,1|a,0", "not fitted to")]
    [InlineData("g,y|c,win", "line 2")]
    [InlineData("g|a", "no column \"y\"")]
    public void Rows_that_the_model_cannot_read_are_refused(string rows, string mention) => Refused(() => Wins.Evaluate(Csv(rows)), mention);

    [Fact]
    public void A_model_of_zeros_and_ones_does_not_guess_which_text_is_the_success() =>
        Refused(() => Glm.FromFormula("y ~ 1", Csv("y|0|1"), Family.Probit).Fit().Evaluate(Csv("y|dead|alive")), "dead");

    [Fact]
    public void A_surprise_far_in_the_tail_is_not_clipped()
    {
        Fit fit = Glm.FromFormula("y ~ 0 + x", Csv("y,x|1,1|1,1|0,1"), Family.Logit).Fit();
        Scores scores = fit.Evaluate(Csv("y,x|0,5000|1,6000"));
        Close(5000 * Math.Log(2) / 2, scores.LogLoss, 1e-7);
        Assert.Equal(1, scores.Auc);
    }

    [Fact]
    public void A_posterior_is_scored_by_the_mean_of_its_draws_probabilities()
    {
        Sample sample = Glm.FromFormula("y ~ 1", Csv("y|2|5|3"), Family.Poisson).WithPrior(Prior.Normal(0, 5)).TrySample(1, new() { Draws = 100, Chains = 1 });
        double expected = sample.Values(0, 0).Average(eta => MathNet.Numerics.Distributions.Poisson.PMF(Math.Exp(eta), 7));
        Close(-Math.Log(expected), sample.Evaluate(Csv("y|7")).LogLoss, 1e-10);
    }
}
