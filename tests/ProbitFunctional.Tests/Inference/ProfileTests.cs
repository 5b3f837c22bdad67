using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Inference;

public class ProfileTests
{
    private const double ChiSquared = 3.841458820694124;
    private static readonly Table Anes = Table.Read("anes96.csv");

    [Fact]
    public void The_ends_are_where_R_finds_the_deviance_to_rise_by_the_quantile()
    {
        Fit fit = Election(Family.Probit, rows: 60).Fit().Profile();
        Assert.Equal(Intervals.Profile, fit.Intervals);
        Near(0.4839288597, fit.Coefficients[1].Lower, 1e-6);
        Near(1.335770244, fit.Coefficients[1].Upper, 1e-6);
        Near(6.237661104e-07, fit.Coefficients[1].P, 1e-5);
    }

    [Fact]
    public void A_Gaussian_profile_is_the_t_interval_for_the_intercept_too()
    {
        Fit wald = Glm.FromFormula("income ~ I(age + 2000) + I(age + 2001) + educ", Anes, Family.Gaussian).Fit();
        foreach ((Coefficient own, Coefficient profiled) in wald.Coefficients.Zip(wald.Profile().Coefficients).Where(pair => !double.IsNaN(pair.First.Estimate)))
        {
            Near(own.Lower, profiled.Lower, 1e-6);
            Near(own.P, profiled.P, 1e-5);
        }
    }

    /// <summary>No events in 10 units of exposure: the likelihood is exp(−10 e^β).</summary>
    [Fact]
    public void An_end_that_does_not_exist_is_unbounded_and_the_other_is_found()
    {
        var options = new ModelOptions { Intercept = false, Weights = [10, 1] };
        Fit fit = Glm.Create(Family.Poisson, Rows([1, 0], [0, 1]), [0, 5], options).TryFit().Profile();
        Assert.Equal(double.NegativeInfinity, fit.Coefficients[0].Lower);
        Near(Math.Log(ChiSquared / 20), fit.Coefficients[0].Upper, 1e-6);
        Assert.True(double.IsFinite(fit.Coefficients[1].Lower + fit.Coefficients[1].Upper));
        Assert.Contains(fit.Warnings, warning => warning.Code == "unbounded-interval");
        Assert.Contains("unbounded  ", fit.ToString(), StringComparison.Ordinal);
    }

    /// <summary>With one coefficient, Jeffreys' penalty adds half a success and half a failure.</summary>
    [Fact]
    public void Firths_profile_keeps_the_penalty()
    {
        Fit firth = Glm.Create(Family.Logit, new double[1, 0], [0], new() { Trials = [12] }).Fit(Method.Firth), profiled = firth.Profile();
        static double Penalised(double beta) => (0.5 * beta) - (13 * Math.Log(1 + Math.Exp(beta)));
        Assert.All([profiled.Coefficients[0].Lower, profiled.Coefficients[0].Upper], end => Near(ChiSquared / 2, Penalised(Math.Log(0.5 / 12.5)) - Penalised(end), 1e-6));
        Assert.Contains(firth.Warnings, warning => warning.Code == "wald-unreliable");
        Assert.Empty(profiled.Warnings);
    }

    [Theory]
    [InlineData("TVnews")]
    [InlineData("educ")]
    public void Theta_has_a_profile_even_at_the_Poisson_limit(string response)
    {
        // With an intercept alone, the mean's estimate is the same at every θ.
        Fit fit = Glm.FromFormula($"{response} ~ 1", Anes, Family.NegativeBinomial).Fit().Profile();
        Coefficient theta = fit.Coefficients[1];
        Assert.Equal(response == "educ", double.IsPositiveInfinity(theta.Upper));
        Assert.All(
            new[] { theta.Lower, theta.Upper }.Where(double.IsFinite),
            end => Near(ChiSquared / 2, fit.LogLikelihood - fit.Model.LogLikelihood([fit.Coefficients[0].Estimate, end]), 1e-5));
        Assert.InRange(theta.Lower, 1, theta.Estimate);
    }

    [Fact]
    public void An_ordered_models_p_is_that_of_the_likelihood_ratio() => Near(
        MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(0.5, 11.71974782 / 2),
        Glm.FromFormula("PID ~ age + educ", Anes, Family.OrderedLogit).Fit().Profile().Coefficients[1].P,
        1e-5);

    [Fact]
    public void It_is_refused_with_robust_errors_and_can_be_cancelled()
    {
        Model model = Election(Family.Logit);
        Assert.Throws<BadInputException>(() => model.Fit(new FitOptions { StandardErrors = StandardErrors.HC0 }).Profile());
        Assert.Throws<OperationCanceledException>(() => model.Fit().Profile(null, new CancellationToken(true)));
        Assert.Throws<OperationCanceledException>(() => model.Fit().Tests(null, new CancellationToken(true)));
    }
}
