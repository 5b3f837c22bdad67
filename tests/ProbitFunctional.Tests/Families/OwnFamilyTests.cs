using FsCheck;
using ProbitFunctional.Testing;
using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Families;

/// <summary>Families written as a user would, with the public API alone. The figures are those of R's glm.</summary>
public class OwnFamilyTests
{
    private static readonly Table Anes = Table.Read("anes96.csv");
    private static readonly Config Quick = Config.QuickThrowOnFailure.WithMaxTest(3).WithReplay(2024, 7).WithQuietOnSuccess(true);

    private static ResponseFamily Cauchit => ResponseFamily.Binomial(CauchitLink(1));

    private static ResponseFamily Geometric => ResponseFamily.Create(
        "Geometric", (y, mu) => (y == 0 ? 0 : y * Math.Log(mu)) - ((y + 1) * Math.Log(1 + mu)), mu => mu + (mu * mu), mu => 1 + (2 * mu), Link.Log);

    [Fact]
    public void A_link_of_ones_own_gets_fits_and_robust_errors()
    {
        Model model = Glm.FromFormula("vote ~ age + educ", Anes, Cauchit);
        Fit fit = model.Fit();
        Assert.Equal(Family.Custom, model.Family);
        Near(0.007354035639, fit.Coefficients[1].Estimate, 1e-6);
        Near(0.00342755747, fit.Coefficients[1].StdError, 1e-6);
        Near(1270.594389, fit.Deviance);
        Near(0.003420292763, model.Fit(new FitOptions { StandardErrors = StandardErrors.HC3 }).Coefficients[1].StdError, 1e-6);
    }

    [Fact]
    public void A_link_that_falls_mirrors_the_coefficients_and_the_separation()
    {
        var falling = ResponseFamily.Binomial(CauchitLink(-1));
        Near(-0.007354035639, Glm.FromFormula("vote ~ age + educ", Anes, falling).Fit().Coefficients[1].Estimate, 1e-6);
        Fit separated = Glm.Create(falling, Rows([1, 2, 3, 4]), [0, 0, 1, 1]).TryFit();
        Assert.Equal((Status.Separated, -1), (separated.Status, Math.Sign(separated.SeparatingDirection[1])));
    }

    [Fact]
    public void The_logit_written_by_hand_has_the_same_Firth_estimates()
    {
        static double Mean(double eta) => 1 / (1 + Math.Exp(-eta));
        var link = Link.Create("own logit", p => Math.Log(p / (1 - p)), Mean, eta => Mean(eta) * Mean(-eta), eta => Mean(eta) * Mean(-eta) * (1 - (2 * Mean(eta))));
        Fit own = Glm.Create(ResponseFamily.Binomial(link), Rows([1, 2, 3, 4]), [0, 0, 1, 1]).Fit(Method.Firth);
        HasEstimates(own, [.. Glm.Logit(Rows([1, 2, 3, 4]), [0, 0, 1, 1]).Fit(Method.Firth).State.Coefficients]);
    }

    [Fact]
    public void A_distribution_of_ones_own_has_its_likelihood_and_a_quasi_likelihood()
    {
        Fit fit = Glm.FromFormula("TVnews ~ age + educ", Anes, Geometric).Fit();
        Near(0.01768892053, fit.Coefficients[1].Estimate, 1e-6);
        Near(0.002256754193, fit.Coefficients[1].StdError, 1e-6);
        Near(-2271.693718, fit.LogLikelihood);
        Near(0.001439639303, Glm.FromFormula("TVnews ~ age + educ", Anes, Geometric.Quasi()).Fit().Coefficients[1].StdError, 1e-6);
        Assert.Throws<BadInputException>(() => Glm.FromFormula("I(TVnews - 3) ~ age", Anes, Geometric));
    }

    [Fact]
    public void The_laws_hold_for_them_and_for_families_with_a_setting()
    {
        static FitState Fisher(Model model, FitState state) => model.Step(state, Method.Fisher);
        static FitState Irls(Model model, FitState state) => model.Step(state, Method.Irls);
        (string, ResponseFamily)[] families =
        [
            ("vote", Cauchit), ("TVnews", Geometric), ("TVnews", ResponseFamily.Tweedie(1.3)), ("income", ResponseFamily.Gamma(Link.Inverse)),
            ("I(TVnews / 7)", ResponseFamily.Of(Family.Logit).Quasi()),
        ];
        foreach ((string response, ResponseFamily family) in families)
        {
            Arbitrary<Dataset> own = Datasets.Of(Glm.FromFormula($"{response} ~ selfLR", Anes, family));
            Check.One(Quick.WithMaxTest(1), FitLaws.ScoreIsZeroAtEstimate(Fisher, own));
            Check.One(Quick.WithMaxTest(1), FitLaws.IteratesAgree(Fisher, Irls, own));
            Check.One(Quick, FitLaws.ScoreIsDerivative(Fisher, own));
        }
    }

    [Fact]
    public void A_slip_in_a_derivative_is_found()
    {
        Check.One(Quick.WithMaxTest(100), FamilyLaws.DerivativesAreRight(Cauchit, -5, 5));
        Check.One(Quick.WithMaxTest(100), FamilyLaws.DerivativesAreRight(Geometric, -3, 3, 0, 1, 7));
        (string, ResponseFamily)[] slips =
        [
            ("second derivative", ResponseFamily.Poisson(Link.Create("root", Math.Sqrt, eta => eta * eta, eta => 2 * eta, _ => 1))),
            ("whose link", ResponseFamily.Poisson(Link.Create("root", Math.Cbrt, eta => eta * eta, eta => 2 * eta, _ => 2))),
            ("(y − μ) / variance", ResponseFamily.Create("Normal", (y, mu) => -(y - mu) * (y - mu), _ => 1, _ => 0, Link.Identity)),
        ];
        foreach ((string mention, ResponseFamily family) in slips)
        {
            Assert.Contains(mention, Assert.ThrowsAny<Exception>(() => Check.One(Quick, FamilyLaws.DerivativesAreRight(family, 1, 3))).Message, StringComparison.Ordinal);
        }
    }

    private static Link CauchitLink(double sign) => Link.Create(
        "cauchit",
        p => sign * Math.Tan(Math.PI * (p - 0.5)),
        eta => 0.5 + (Math.Atan(sign * eta) / Math.PI),
        eta => sign / (Math.PI * (1 + (eta * eta))),
        eta => -2 * sign * eta / (Math.PI * Math.Pow(1 + (eta * eta), 2)));
}
