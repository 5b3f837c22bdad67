using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Families;

/// <summary>The figures are those of R's glm, with statmod for the Tweedie family and sandwich for HC3.</summary>
public class DispersionTests
{
    private static readonly Table Anes = Table.Read("anes96.csv");

    public static TheoryData<string, string, string?, bool, double[]> FitsInR => new()
    {
        { "income", "gaussian", null, false, [-0.007198410338, 0.01114386881, 0.5184675825, 28972.58063, 33663.21928, 30.78913988, 0.01227650458] },
        { "income", "gaussian", "log", false, [-0.0003424663403, 0.0006939749, 0.6217849477, 29039.67584, 33663.21928, 30.86044188, 0.000752476091] },
        { "income", "gaussian", "inverse", false, [1.605876647e-05, 4.170032238e-05, 0.700250846, 29105.99895, 33663.21928, 30.93092346, 4.410810513e-05] },
        { "income", "gamma", null, false, [-0.0008748548357, 0.0007179547216, 0.2233251431, 227.5073177, 245.671494, 0.1277967141, 0.0008005462717] },
        { "income", "gamma", "inverse", false, [4.155589199e-05, 4.483718746e-05, 0.3542589172, 228.0124363, 245.671494, 0.1280793108, 4.770163285e-05] },
        { "income", "gamma", "identity", false, [-0.01774943559, 0.01100905657, 0.1072411978, 226.9123962, 245.671494, 0.127407069, 0.01279448371] },
        { "TVnews", "tweedie:1.5", null, false, [0.01739983866, 0.001382876725, 1.145460903e-33, 1681.468636, 1832.792699, 0.9595933934, 0.001229610583] },
        { "income", "tweedie:3", null, false, [-0.001298091428, 0.0007272653996, 0.07460060889, 33.41582001, 34.57893038, 0.008450991893, 0.0008419074402] },
        { "I(TVnews / 2)", "poisson", null, true, [0.01692728762, 0.001307968712, 2.244395098e-35, 1021.494147, 1166.741592, 0.8692321864, 0.001175639911] },
        { "TVnews", "poisson", "identity", false, [0.06680245176, 0.003949243087, 3.473132783e-64, 2035.509732, 2333.483185, 1, 0.004677352905] },
        { "I(TVnews / 7)", "probit", null, true, [0.02589096014, 0.002027396157, 1.474312823e-34, 636.5755925, 733.778038, 0.5463253644, 0.002041580891] },
        { "TVnews", "negative-binomial", null, false, [0.01745963818, 0.001492073638, 1.250833143e-31, 1203.781421, 1342.483815, 1, 0.001235981193] },
    };

    [Theory]
    [MemberData(nameof(FitsInR))]
    public void Every_method_gives_the_figures_of_R(string response, string family, string? link, bool isQuasi, double[] inR)
    {
        Model model = Glm.FromFormula($"{response} ~ age + educ", Anes, ResponseFamily.Named(family, link, isQuasi)!);
        foreach (Method method in new[] { Method.Auto, Method.Fisher, Method.Irls, Method.Newton })
        {
            Fit fit = model.Fit(method);
            Coefficient age = fit.Coefficients[1];
            double robust = model.Fit(new FitOptions { Method = method, StandardErrors = StandardErrors.HC3 }).Coefficients[1].StdError;
            Assert.All(inR.Zip([age.Estimate, age.StdError, age.P, fit.Deviance, fit.NullDeviance, fit.Dispersion, robust]), pair => Near(pair.First, pair.Second, 2e-5));
            Near(fit.Deviance, fit.DevianceResiduals().Sum(residual => residual * residual));
            Assert.DoesNotContain(fit.Warnings, warning => warning.Code != "overdispersed");
        }
    }

    [Fact]
    public void Theta_takes_no_degree_of_freedom_from_HC1() => Near(
        0.0012329779773,
        Glm.FromFormula("TVnews ~ age + educ", Anes, Family.NegativeBinomial).Fit(new FitOptions { StandardErrors = StandardErrors.HC1 }).Coefficients[1].StdError,
        1e-6);

    [Fact]
    public void Only_a_true_likelihood_is_reported()
    {
        Fit gaussian = Glm.FromFormula("income ~ age + educ", Anes, Family.Gaussian).Fit();
        Near(-2955.596063, gaussian.LogLikelihood);
        Near(5919.192127, gaussian.Aic);
        Near(-0.02906812122, gaussian.Coefficients[1].Lower);

        // By dgamma at the shape of MASS::gamma.shape. R's own logLik takes the deviance over n for the dispersion.
        Near(-3200.263967, Glm.FromFormula("income ~ age + educ", Anes, Family.Gamma).Fit().LogLikelihood);
        foreach (ResponseFamily family in new[] { ResponseFamily.Tweedie(1.5), ResponseFamily.Of(Family.Poisson).Quasi() })
        {
            Fit fit = Glm.FromFormula("TVnews ~ age", Anes, family).Fit();
            Assert.All([fit.LogLikelihood, fit.Aic, fit.Bic, fit.McFaddenR2], figure => Assert.Equal(double.NaN, figure));
            Assert.DoesNotContain("AIC", fit.ToString(), StringComparison.Ordinal);
            Assert.Equal(Family.Custom, fit.Model.Family);
            Assert.Throws<BadInputException>(() => fit.LikelihoodRatioTest(Glm.FromFormula("TVnews ~ 1", Anes, family).Fit()));
        }
    }

    [Theory]
    [InlineData(1e-30, 0)]
    [InlineData(1e30, 0)]
    [InlineData(1, 1e9)]
    public void The_units_and_the_origin_of_a_Gaussian_response_do_not_matter(double unit, double origin)
    {
        Fit fit = Glm.Create(Family.Gaussian, Rows(Column("age"), Column("educ")), [.. Column("income").Select(y => origin + (y * unit))]).Fit();
        Near(-0.007198410338 * unit, fit.Coefficients[1].Estimate, 1e-6);
        Near(0.01114386881 * unit, fit.Coefficients[1].StdError, 1e-6);
    }

    [Fact]
    public void A_line_through_every_point_is_warned_of_and_a_saturated_model_has_no_errors()
    {
        double[][] x = Rows([1, 2, 3, 4]);
        Fit line = Glm.Create(Family.Gaussian, x, [0.4, 0.5, 0.6, 0.7]).Fit();
        Near(0.1, line.Coefficients[1].Estimate);
        Assert.Equal("perfect-fit", Assert.Single(line.Warnings).Code);
        Fit saturated = Glm.Create(Family.Gamma, x[..2], [1, 3]).Fit();
        Assert.Equal(double.NaN, saturated.Coefficients[1].StdError);
        Assert.Contains(saturated.Warnings, warning => warning.Code == "no-standard-errors");
    }

    [Fact]
    public void No_step_leaves_the_domain_of_the_mean_and_a_maximum_on_its_edge_is_not_converged()
    {
        double[][] x = Rows([0, 1, 2, 3, 4, 5]);
        Model steep = Glm.Create(ResponseFamily.Gamma(Link.Inverse), x, [0.1, 0.2, 0.2, 0.5, 1, 90]);
        Assert.All(steep.States(new() { Method = Method.Fisher }), state => Assert.True(state.Coefficients[0] + (5 * state.Coefficients[1]) > 0));
        Near(92, steep.Fit().FittedValues().Sum(), 1e-6);

        Fit edge = Glm.Create(ResponseFamily.Poisson(Link.Identity), x, [0, 0, 0, 1, 5, 9]).TryFit();
        Assert.Equal(Status.NotConverged, edge.Status);
        Assert.Contains("range", edge.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Theta_has_the_error_of_its_own_curvature_and_counts_in_the_AIC()
    {
        Fit fit = Glm.FromFormula("TVnews ~ age + educ", Anes, Family.NegativeBinomial).Fit();
        Assert.Equal("(theta)", fit.Coefficients[^1].Name);
        Near(3.381322137, fit.Coefficients[^1].Estimate, 1e-7);
        Near(0.372986425, fit.Coefficients[^1].StdError, 1e-6);
        Near(4374.048304, fit.Aic);
        Assert.Equal(3, fit.Ratios.Length);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fitting.Examples))]
    public void Counts_that_vary_too_little_give_the_Poisson_limit(Method method)
    {
        Fit fit = Glm.FromFormula("educ ~ age", Anes, Family.NegativeBinomial).Fit(new FitOptions { Method = method, Start = [1, 0, 2] });
        Fit poisson = Glm.FromFormula("educ ~ age", Anes, Family.Poisson).Fit();
        Assert.Equal(double.PositiveInfinity, fit.Coefficients[2].Estimate);
        Assert.Equal("no-overdispersion", Assert.Single(fit.Warnings).Code);
        Near(poisson.Coefficients[1].Estimate, fit.Coefficients[1].Estimate, 1e-6);
        Near(poisson.Coefficients[1].StdError, fit.Coefficients[1].StdError, 1e-6);
        Near(poisson.LogLikelihood, fit.LogLikelihood);
    }

    [Fact]
    public void Counts_in_the_trillions_are_Gamma_amounts()
    {
        double[][] x = Rows(Column("age"));
        double[] y = [.. Column("income").Select(value => value * 1e12)];
        Fit counts = Glm.Create(Family.NegativeBinomial, x, y).Fit(), amounts = Glm.Create(Family.Gamma, x, y).Fit();
        Near(amounts.Coefficients[1].Estimate, counts.Coefficients[1].Estimate, 1e-6);
        Near(amounts.LogLikelihood, counts.LogLikelihood, 1e-11);
    }

    [Theory]
    [InlineData("TVnews", "gamma", "line 11")]
    [InlineData("I(age - 30)", "tweedie:1.5", "line 3")]
    [InlineData("I(age / 7)", "negative-binomial", "line 2")]
    public void A_response_outside_the_support_is_refused_by_its_line(string response, string family, string line) => Assert.Contains(
        line + ":",
        Assert.Throws<BadInputException>(() => Glm.FromFormula($"{response} ~ educ", Anes, ResponseFamily.Named(family, null, false)!)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Pairs_with_no_meaning_are_refused()
    {
        Action[] pairs =
        [
            () => ResponseFamily.Of(Family.Gamma).Quasi(),
            () => ResponseFamily.Of(Family.Multinomial).Quasi(),
            () => ResponseFamily.Tweedie(0.5),
            () => ResponseFamily.Named("probit", "log", false),
            () => Glm.FromFormula("income ~ age", Anes, Family.Gamma).Fit(Method.Firth),
            () => Glm.FromFormula("TVnews ~ age", Anes, Family.NegativeBinomial, new() { Trials = "educ" }),
            () => Glm.FromFormula("PID ~ age + offset(educ)", Anes, Family.Multinomial),
            () => Glm.FromFormula("PID ~ 0 + age", Anes, Family.OrderedLogit),
            () => Glm.FromFormula("vote ~ age", Anes, Family.Logit, new() { Levels = ["0", "1"] }),
            () => Glm.FromFormula("TVnews ~ age", Anes, ResponseFamily.Of(Family.Poisson).Quasi()).WithPrior(Prior.Flat),
        ];
        Assert.All(pairs, pair => Assert.Throws<BadInputException>(pair));
    }
}
