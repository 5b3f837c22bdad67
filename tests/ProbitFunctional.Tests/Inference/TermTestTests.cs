using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Inference;

/// <summary>The figures are those of R's car::Anova and survey::svyglm.</summary>
public class TermTestTests
{
    private static readonly Table Anes = Table.Read("anes96.csv");

    [Theory]
    [InlineData(StandardErrors.Expected, new[] { 27.24361108, 1.009940282, 383.1058395, 3.729382726 })]
    [InlineData(StandardErrors.HC0, new[] { 31.26459289, 1.55444819, 215.835287, 5.170928453 })]
    public void A_term_is_tested_without_the_terms_that_contain_it(StandardErrors errors, double[] statistics)
    {
        TermTest[] tests = [.. Glm.FromFormula("vote ~ factor(educ) * age + selfLR", Anes, Family.Probit).Fit(new FitOptions { StandardErrors = errors }).Tests()];
        Assert.Equal([("factor(educ)", 6), ("age", 1), ("selfLR", 1), ("factor(educ):age", 6)], tests.Select(test => (test.Name, test.DegreesOfFreedom)));
        Assert.All(statistics.Zip(tests), pair => Near(pair.First, pair.Second.Statistic, 1e-5));
    }

    [Fact]
    public void A_term_within_an_interaction_has_the_p_of_its_own_degrees_of_freedom()
    {
        TermTest[] tests = [.. Glm.FromFormula("vote ~ factor(educ) * age + selfLR", Anes, Family.Probit).Fit().Tests()];
        Near(0.00013035378169, tests[0].P, 1e-4);
        Near(0.31491714602, tests[1].P, 1e-4);
    }

    [Fact]
    public void With_a_dispersion_p_is_from_F()
    {
        TermTest test = Glm.FromFormula("income ~ factor(educ) + age", Anes, Family.Gamma).Fit().Tests()[0];
        Near(154.5312781, test.Statistic, 1e-6);
        Near(1.989149547e-28, test.P, 1e-4);
    }

    [Fact]
    public void An_aliased_column_that_stays_takes_over_its_share()
    {
        Fit Fit(string terms) => Glm.FromFormula($"vote ~ {terms}", Anes, Family.Logit).Fit();
        TermTest[] tests = [.. Fit("factor(educ) + educ").Tests()];
        Assert.Equal([5, 0], tests.Select(test => test.DegreesOfFreedom));
        Near(Fit("educ").Deviance - Fit("factor(educ)").Deviance, tests[0].Statistic, 1e-6);
        Assert.Equal(double.NaN, tests[1].P);
    }

    [Fact]
    public void Separated_data_still_have_a_likelihood_ratio() =>
        Near(8 * Math.Log(2), Assert.Single(Glm.Logit(Rows([1, 2, 3, 4]), [0, 0, 1, 1]).TryFit().Tests()).Statistic, 1e-6);

    [Theory]
    [InlineData(1.0 / 3)]
    [InlineData(1e9)]
    public void Sampling_weights_of_any_scale_give_design_based_errors_and_no_likelihood(double scale)
    {
        var options = new ModelOptions { SamplingWeights = [.. Column("income").Select(weight => weight * scale)] };
        Model model = Election(Family.Logit, options);
        Fit fit = model.Fit();
        Near(0.001335679705, fit.Coefficients[2].Estimate, 1e-6);
        Near(0.005435495405, fit.Coefficients[2].StdError, 1e-6);
        Near(896.8213919, fit.Deviance);
        Assert.Equal((944, StandardErrors.DesignBased, double.NaN), (model.Observations, fit.StandardErrors, fit.Aic));
        Assert.Empty(fit.Warnings);
        Near(Math.Pow(fit.Coefficients[2].Z, 2), fit.Tests()[1].Statistic);
        Near(0.00483306813, Election(Family.Logit, options with { Clusters = [.. Column("popul").Select(value => (int)value)] }).Fit().Coefficients[2].StdError, 1e-6);

        Action[] refused = [() => fit.Profile(), () => fit.LikelihoodRatioTest(fit), () => model.Fit(Method.Firth), () => model.WithPrior(Prior.Flat)];
        Assert.All(refused, call => Assert.Throws<BadInputException>(call));
    }
}
