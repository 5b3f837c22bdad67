using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class MarginTests
{
    private static readonly Subject[] Rows = Subject.Many(700, 1);

    [Theory]
    [InlineData(Family.Probit, "Y ~ ns(X, 3) * G + Z")]
    [InlineData(Family.Logit, "Y ~ cut(X, c(0, 1, 3)):Z + I(G == 'b' & X > 2) + Wide")]
    [InlineData(Family.Poisson, "Y ~ G + I(X * Z) + offset(log(X))")]
    public void A_margin_is_the_mean_prediction_with_those_values_in_every_row(Family family, string formula)
    {
        Model model = Glm.FromFormula(formula, Rows, family, new() { Weights = "W" });
        Fit fit = model.Fit();
        Sample sample = model.WithPrior(Prior.Normal(0, 3)).TrySample(1, new() { Draws = 20, BurnIn = 20, Sampler = Sampler.Tailored });
        At[] at = [new("X", 0.8, 2.25), new("G", "b", "a")];
        double[] Expected(Predictor predictor) => [.. new[] { (0.8, "b"), (2.25, "b"), (0.8, "a"), (2.25, "a") }.Select(set =>
            predictor.Predict(Table.FromRows(Rows.Select(row => row with { X = set.Item1, G = set.Item2 }))).Zip(Rows, (p, row) => p.Mean * row.W).Sum() / Rows.Sum(row => row.W))];

        Assert.Equal(["X=0.8, G=b", "X=2.25, G=b", "X=0.8, G=a", "X=2.25, G=a"], fit.Margins(at).Select(margin => margin.Name));
        Assert.All(Expected(fit.ToPredictor()).Zip(fit.Margins(at)), pair => Close(pair.First, pair.Second.Estimate, 1e-10));
        Assert.All(Expected(sample.ToPredictor()).Zip(sample.Margins(at)), pair => Close(pair.First, pair.Second.Mean, 1e-10));
    }

    [Theory]
    [InlineData(Family.Probit)]
    [InlineData(Family.CLogLog)]
    [InlineData(Family.Poisson)]
    public void With_every_column_held_a_margin_has_the_interval_of_the_prediction(Family family)
    {
        Fit fit = Glm.FromFormula("Y ~ X * G", Rows, family).Fit(new() { Level = 0.9 });
        Prediction expected = fit.Predict(Table.FromRows([Rows[0] with { X = -3, G = "c" }])).Single();
        Coefficient margin = Assert.Single(fit.Margins([new("X", -3), new("G", "c")]));
        Close(expected.Lower, margin.Lower, 1e-9);
        Close(expected.Upper, margin.Upper, 1e-9);
        Assert.Equal("extrapolated", margin.Warning?.Code);
    }

    [Theory]
    [InlineData("x", "1", "Did you mean \"X\"?")]
    [InlineData("Y", "1", "no column of the model's terms")]
    [InlineData("X", "high", "as a number")]
    [InlineData("X", "0", "X is set to \"0\"")]
    [InlineData("G", "d", "do not have")]
    [InlineData("K", "2.5", "\"1\", \"2\", \"3\"")]
    public void A_value_that_the_model_cannot_take_is_refused(string column, string value, string mention) =>
        Refused(() => Glm.FromFormula("Y ~ log(X) + I(G == 'a') + factor(K)", Rows, Family.Probit).Fit().Margins([new(column, value)]), mention);
}
