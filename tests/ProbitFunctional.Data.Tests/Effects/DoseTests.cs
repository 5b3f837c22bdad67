using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class DoseTests
{
    private static readonly Table Budworms = Table.Read(Kept("../../docs/data/budworms.csv"));

    private static Model Deaths(string terms, Family family = Family.Probit) => Glm.FromFormula($"cbind(dead, exposed - dead) ~ {terms}", Budworms, family);

    // The estimate and its error are from MASS::dose.p, and Fieller's ends from uniroot.
    [Theory]
    [InlineData("sex * log2(dose)")]
    [InlineData("0 + sex + sex:I(3 - log10(dose / 7))")]
    [InlineData("sex * scale(log(dose))")]
    public void Doses_by_group_are_Rs_however_the_dose_is_coded(string terms)
    {
        var doses = Deaths(terms).Fit().Doses([0.9]);
        double[] expected = [50.3225370415, 18.1894820802, 28.8971434315, 138.7522935517, 15.70075144471, 3.46600383032, 10.98524126557, 27.83794776484];
        Assert.Equal([("ED90, sex=female", "extrapolated"), ("ED90, sex=male", null)], doses.Select(dose => (dose.Name, dose.Warning?.Code)));
        Assert.All(expected.Zip(doses.SelectMany(dose => new[] { dose.Estimate, dose.StdError, dose.Lower, dose.Upper })), pair => Close(pair.First, pair.Second, 1e-5));
    }

    [Theory]
    [InlineData(Family.Logit, "sqrt(X) * Z + G + offset(Z / 5)")]
    [InlineData(Family.CLogLog, "I(1 / X) + poly(Z, 2) + I(G == 'b')")]
    [InlineData(Family.Probit, "I(X^2) + cut(Z, 2) + G")]
    public void At_the_ends_of_Fiellers_interval_the_band_of_the_curve_meets_the_probability(Family family, string terms)
    {
        Subject[] rows = Subject.Many(5_000, 4);
        Fit fit = Glm.FromFormula($"Y ~ {terms}", rows, family).Fit();
        Coefficient dose = Assert.Single(fit.Doses([0.475], [new("Z", 0.2), new("G", "b")]));
        Prediction[] curve = [.. fit.Predict(Table.FromRows(new[] { dose.Lower, dose.Estimate, dose.Upper }.Select(x => rows[0] with { X = x, Z = 0.2, G = "b" })))];
        Assert.Equal("ED47.5, Z=0.2, G=b", dose.Name);
        Assert.All([curve[0].Upper, curve[1].Mean, curve[2].Lower], probability => Close(0.475, probability, 1e-9));
    }

    [Theory]
    [InlineData("k,n,x|4,10,1|6,10,2|5,10,4")]
    [InlineData("k,n,x|4,10,1|4,10,2|4,10,4")]
    public void A_slope_that_may_be_zero_gives_an_unbounded_interval_and_says_so(string rows)
    {
        Model model = Glm.FromFormula("k ~ log(x)", Csv(rows), Family.Probit, new() { Trials = "n" });
        Coefficient dose = Assert.Single(model.Fit().Doses([0.5]));
        Marginal draws = Assert.Single(model.WithPrior(Prior.Normal(0, 5)).TrySample(1, new() { Draws = 200 }).Doses([0.5]));
        Assert.Equal((double.NegativeInfinity, double.PositiveInfinity), (dose.Lower, dose.Upper));
        Assert.Equal((double.NegativeInfinity, double.PositiveInfinity, double.NaN), (draws.Lower, draws.Upper, draws.Mean));
        Assert.All([dose.Warning, draws.Warning], warning => Assert.Contains("not clearly different from zero", warning?.Message, StringComparison.Ordinal));
    }

    [Fact]
    public void A_dose_that_the_formula_never_reaches_has_no_value()
    {
        Coefficient dose = Assert.Single(Deaths("sqrt(dose)").Fit().Doses([0.001]));
        Assert.Equal((double.NaN, "unbounded-dose"), (dose.Estimate, dose.Warning?.Code));
    }

    [Fact]
    public void A_posteriors_dose_is_the_ratio_at_each_draw()
    {
        Sample sample = Deaths("log(dose)", Family.Logit).WithPrior(Prior.Normal(0, 5)).TrySample(1, new() { Draws = 200, Chains = 1 });
        double[] ratios = [.. sample.Values(0, 0).Zip(sample.Values(0, 1), (a, b) => Math.Exp((Math.Log(3) - a) / b))];
        Close(ratios.Average(), Assert.Single(sample.Doses([0.75])).Mean, 1e-10);
    }

    [Fact]
    public void A_model_from_arrays_has_doses_too()
    {
        Fit fit = Glm.Create(Family.Logit, new double[][] { [1], [3] }, [2, 8], new() { Trials = [10, 10] }).Fit();
        Close(2, Assert.Single(fit.Doses([0.5])).Estimate, 1e-7);
    }

    [Theory]
    [InlineData("sex", 0.5, "there is none")]
    [InlineData("dose + I(dose^2)", 0.5, "through dose and I(dose^2)")]
    [InlineData("ns(dose, 2)", 0.5, "steadily rising")]
    [InlineData("I((dose - 9)^2)", 0.5, "steadily rising")]
    [InlineData("dose + offset(log(dose))", 0.5, "steadily rising")]
    [InlineData("dose + I(exposed * dose^2)", 0.5, "could be any of")]
    [InlineData("dose", 50, "between 0 and 1")]
    public void A_model_without_one_line_in_the_dose_is_refused(string terms, double probability, string mention) =>
        Refused(() => Deaths(terms).TryFit().Doses([probability]), mention);
}
