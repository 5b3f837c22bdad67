using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Fitting;

/// <summary>The expected values are those of R's glm with epsilon = 1e-15, and of its sandwich package.</summary>
public class InferenceTests
{
    [Theory]
    [InlineData(Family.Probit, new[] { -3.2713403743, 0.68231955833, -0.00018273461057 }, new[] { 0.23131391553, 0.041507487733, 0.0028647810738 })]
    [InlineData(Family.Logit, new[] { -5.6852184456, 1.1859375336, -0.00017175797669 }, new[] { 0.42676215834, 0.077905388116, 0.0049217382384 })]
    [InlineData(Family.CLogLog, new[] { -4.2757443496, 0.77093793248, 0.0015697729018 }, new[] { 0.29851084197, 0.048934500367, 0.0032869251072 })]
    [InlineData(Family.Poisson, new[] { 0.58528045839, -0.025626354797, 0.017025783448 }, new[] { 0.070444883189, 0.011944479262, 0.00097751119335 })]
    public void Every_method_gives_the_estimates_and_errors_of_R(Family family, double[] estimates, double[] errors)
    {
        foreach (Method method in Methods)
        {
            Fit fit = Election(family).Fit(method);
            HasEstimates(fit, estimates);
            HasErrors(fit, errors);
        }
    }

    [Theory]
    [InlineData(Family.Probit, -452.01166541, 904.02333083, 1282.0920871, 910.02333083, 924.57370932)]
    [InlineData(Family.Logit, -450.21322763, 900.42645526, 1282.0920871, 906.42645526, 920.97683376)]
    [InlineData(Family.CLogLog, -460.54188182, 921.08376364, 1282.0920871, 927.08376364, 941.63414214)]
    [InlineData(Family.Poisson, -2277.5949694, 2038.7484278, 2333.483185, 4561.1899389, 4575.7403174)]
    public void The_measures_of_fit_are_those_of_R(Family family, double logLikelihood, double deviance, double nullDeviance, double aic, double bic)
    {
        Fit fit = Election(family).Fit();
        Near(logLikelihood, fit.LogLikelihood);
        Near(deviance, fit.Deviance);
        Near(nullDeviance, fit.NullDeviance);
        Near(aic, fit.Aic);
        Near(bic, fit.Bic);
        Near(1 - (logLikelihood / (logLikelihood - ((nullDeviance - deviance) / 2))), fit.McFaddenR2);
    }

    [Theory]
    [InlineData(Family.Probit, 1323.8122075)]
    [InlineData(Family.Logit, 1286.4562913)]
    [InlineData(Family.CLogLog, 1302.6011566)]
    [InlineData(Family.Poisson, 3005.0848143)]
    public void The_null_deviance_keeps_the_offset(Family family, double expected) =>
        Near(expected, Election(family, new() { Offset = [.. Column("educ").Select(educ => educ / 4)] }).Fit().NullDeviance);

    // The observed information's errors are those of statsmodels' Probit.
    [Theory]
    [InlineData(StandardErrors.Observed, 0.2287786015, 0.04078209997, 0.002860190489)]
    [InlineData(StandardErrors.HC0, 0.25425798512, 0.047312915922, 0.0028982727924)]
    [InlineData(StandardErrors.HC1, 0.25466296226, 0.047388275007, 0.0029028891045)]
    [InlineData(StandardErrors.HC3, 0.25506046073, 0.047461305517, 0.0029122513539)]
    [InlineData(StandardErrors.Clustered, 0.19596560019, 0.038529976784, 0.0030318145788)]
    public void Each_kind_of_standard_error_matches_its_reference(StandardErrors kind, double first, double second, double third)
    {
        Model model = Election(Family.Probit, new() { Clusters = [.. Column("income").Select(income => (int)income)] });
        Fit fit = model.Fit(new FitOptions { StandardErrors = kind });
        HasErrors(fit, first, second, third);
        Near(second * second, fit.Covariance()[1, 1], 1e-6);
    }

    [Fact]
    public void Clusters_of_one_row_give_the_sandwich_however_many_passes_they_take()
    {
        Model model = Election(Family.Probit, new() { Clusters = [.. Enumerable.Range(0, 944)] });
        Fit fit = model.Fit(new FitOptions { StandardErrors = StandardErrors.Clustered });
        Near(0.047312915922 * Math.Sqrt(944.0 / 943), fit.Coefficients[1].StdError, 1e-6);
        double[] Meat(long bytes) => Kernels.ClusterScores.Sum(model.Design, [0.1, 0.2, 0], [], bytes).Meat;
        Assert.Equal(Meat(1 << 20), Meat(1));
    }

    [Fact]
    public void Tests_and_intervals_are_accurate_in_the_far_tail()
    {
        Fit fit = Election(Family.Probit).Fit(new FitOptions { Level = 0.9 });
        Near(2.0798299539e-45, fit.Coefficients[0].P, 1e-4);
        Near(1.0144922605e-60, fit.Coefficients[1].P, 1e-4);
        Near(0.9491401576, fit.Coefficients[2].P, 1e-6);
        Near(0.61404581659, fit.Coefficients[1].Lower, 1e-7);
        Near(0.75059330008, fit.Coefficients[1].Upper, 1e-7);
    }

    [Fact]
    public void Fitted_values_and_residuals_are_those_of_R()
    {
        Fit fit = Election(Family.Probit).Fit();
        double[] expected = [0.93297468662, 0.10971665359, 0.37249754273, -0.48211098343, 0.26803067265, -0.35105256588];
        double[] found = [.. fit.FittedValues()[..2], .. fit.DevianceResiduals()[..2], .. fit.PearsonResiduals()[..2]];
        Assert.All(expected.Zip(found), pair => Near(pair.First, pair.Second, 1e-6));
    }

    [Fact]
    public void Binomial_counts_match_R()
    {
        var options = new ModelOptions { Trials = [.. Enumerable.Repeat(7.0, 944)] };
        Fit fit = Glm.Create(Family.Logit, Rows(Column("selfLR"), Column("age")), Column("TVnews"), options).Fit();
        HasEstimates(fit, -1.6003987769, -0.058576651413, 0.042755481462);
        Near(-2772.9288141, fit.LogLikelihood);
        Near(4444.3310997, fit.Deviance);
        Near(5136.4462663, fit.NullDeviance);
        Near(-0.89002218963, fit.DevianceResiduals()[1], 1e-6);
    }

    [Fact]
    public void A_likelihood_ratio_test_matches_R_and_refuses_fits_that_are_not_nested()
    {
        Fit larger = Election(Family.Probit).Fit();
        LikelihoodRatio test = larger.LikelihoodRatioTest(Glm.Probit(Rows(Column("selfLR")), Column("vote")).Fit());
        Near(0.0040820050143, test.Statistic, 1e-7);
        Near(0.94905736049, test.P);
        Assert.Equal(1, test.DegreesOfFreedom);

        Fit other = Glm.Probit(Rows(Column("educ")), Column("vote")).Fit();
        Assert.Contains("special case", Assert.Throws<BadInputException>(() => larger.LikelihoodRatioTest(other)).Message);
        Fit fewer = Election(Family.Probit, rows: 900).Fit();
        Assert.Contains("944 and 900 rows", Assert.Throws<BadInputException>(() => larger.LikelihoodRatioTest(fewer)).Message);
    }

    [Fact]
    public void Ratios_exist_for_logit_and_Poisson_only()
    {
        Near(Math.Exp(1.1859375336), Election(Family.Logit).Fit().Ratios[1].Estimate, 1e-6);
        Near(Math.Exp(0.017025783448), Election(Family.Poisson).Fit().Ratios[2].Estimate, 1e-6);
        Assert.Empty(Election(Family.Probit).Fit().Ratios);
    }

    [Fact]
    public void Overdispersed_counts_warn_unless_the_errors_are_robust()
    {
        Model model = Glm.Poisson(Rows(Column("age")), Column("popul"));
        Assert.Equal("overdispersed", Assert.Single(model.Fit().Warnings).Code);
        Assert.Empty(model.Fit(new FitOptions { StandardErrors = StandardErrors.HC3 }).Warnings);
    }

    [Fact]
    public void The_text_of_a_fit_is_its_table()
    {
        string text = Election(Family.Probit, new() { Names = ["selfLR", "age"] }).Fit().ToString();
        Assert.Matches(@"selfLR +0\.6823\d* +0\.0415\d* +16\.4", text);
        Assert.Contains("Log-likelihood -452.012", text);
    }
}
