using MathNet.Numerics.Statistics;
using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class PosteriorTests
{
    private static readonly Table Data = Table.FromRows(Subject.Many(200, 7));

    [Theory]
    [MemberData(nameof(EffectTests.Models), MemberType = typeof(EffectTests))]
    public void An_effects_mean_is_the_numerical_derivative_or_difference_of_the_mean_prediction(Family family, string formula, string names)
    {
        Sample sample = Draw(EffectTests.Weighted(family, formula), 20);
        Marginal[] effects = [.. sample.Effects()];
        Assert.Equal(names.Split(' '), effects.Select(effect => effect.Name));
        Assert.All(effects.Where(effect => effect.Name != "K"), effect => Close(EffectTests.FromPredictions(sample.ToPredictor(), effect.Name), effect.Mean, 1e-7, 0.1));
    }

    [Fact]
    public void An_effects_interval_is_that_of_its_value_at_each_draw()
    {
        Sample sample = Draw(Glm.FromFormula("Y ~ I(X > 1.5)", Data, Family.Logit), 300);
        double[] changes = AtEachDraw(sample, b => Logistic(b[0] + b[1]) - Logistic(b[0]));
        Marginal effect = Assert.Single(sample.Effects());
        Close(changes.StandardDeviation(), effect.Sd, 1e-10);
        Close(changes.QuantileCustom(0.1, QuantileDefinition.R7), effect.Lower, 1e-10);
        Close(changes.QuantileCustom(0.9, QuantileDefinition.R7), effect.Upper, 1e-10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(35)]
    [InlineData(1_500)]
    public void A_prediction_is_the_mean_over_the_draws_between_quantiles_of_the_linear_predictor(int draws)
    {
        Sample sample = Draw(Glm.FromFormula("Y ~ X + G + offset(Z)", Data, Family.Logit), draws);
        double[] eta = AtEachDraw(sample, b => b[0] + (2 * b[1]) + b[3] - 0.5);
        Prediction[] found = [.. sample.Predict(Csv("X,G,Z|2,c,-0.5|,a,1"))];
        Close(eta.Average(Logistic), found[0].Mean, 1e-12);
        Close(Logistic(eta.QuantileCustom(0.1, QuantileDefinition.R7)), found[0].Lower, 1e-12);
        Close(Logistic(eta.QuantileCustom(0.9, QuantileDefinition.R7)), found[0].Upper, 1e-12);
        Assert.Equal(double.NaN, found[1].Mean);
        Assert.Equal(draws < 100 ? "not-converged" : null, found[0].Warning?.Code);
    }

    [Fact]
    public void A_loaded_posterior_predicts_exactly_as_before()
    {
        Sample sample = Draw(Glm.FromFormula("Y ~ Wide + log(X) * G", Data, Family.CLogLog), 50);
        Assert.Equal(sample.Predict(Data), SavedModelTests.Load(SavedModelTests.Text(sample.ToPredictor())).Predict(Data));
    }

    [Fact]
    public void A_run_without_draws_has_unknown_effects_and_refuses_to_predict()
    {
        var cancelled = new CancellationToken(canceled: true);
        Sample sample = Glm.FromFormula("Y ~ X", Data, Family.Probit).WithPrior(Prior.Flat).TrySample(1, new SampleOptions { CancellationToken = cancelled });
        Assert.Equal(double.NaN, Assert.Single(sample.Effects()).Mean);
        Refused(() => sample.Predict(Data), "no draws");
        Assert.Throws<OperationCanceledException>(() => sample.Effects(cancelled));
    }

    private static Sample Draw(Model model, int draws) =>
        model.WithPrior(Prior.Normal(0, 1)).TrySample(3, new SampleOptions { Sampler = Sampler.Tailored, Chains = 2, Draws = draws, BurnIn = 20, Level = 0.8 });

    private static double[] AtEachDraw(Sample sample, Func<IReadOnlyList<double>, double> value) =>
        [.. from chain in Enumerable.Range(0, sample.Chains) from draw in Enumerable.Range(0, sample.DrawsPerChain) select value(sample.Position(chain, draw))];

    private static double Logistic(double eta) => 1 / (1 + Math.Exp(-eta));
}
