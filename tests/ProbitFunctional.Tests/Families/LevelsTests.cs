using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Families;

public class LevelsTests
{
    private static readonly Table Anes = Table.Read("anes96.csv");

    private enum Rating
    {
        Poor,
        Fair,
        Good,
    }

    [Theory]
    [InlineData(Family.OrderedProbit, 0.0001284124695, 0.002120486887, 0.3956362117, 0.1563884383, -1744.156879)]
    [InlineData(Family.OrderedLogit, 0.0009382849608, 0.003563700981, 0.6796436215, 0.2594779529, -1744.456178)]
    public void An_ordered_model_has_the_figures_of_clm(Family family, double age, double error, double cutpoint, double cutpointError, double logLikelihood)
    {
        Fit fit = Glm.FromFormula("PID ~ age + educ", Anes, family).Fit(new FitOptions { StandardErrors = StandardErrors.Observed });
        Assert.Equal(["age", "educ", "0|1", "1|2", "2|3", "3|4", "4|5", "5|6"], fit.Model.Names.ToArray());
        Assert.False(fit.Model.HasIntercept);
        Assert.Equal(age, fit.Coefficients[0].Estimate, 1e-7 * error);
        Near(error, fit.Coefficients[0].StdError, 1e-6);
        Near(cutpoint, fit.Coefficients[4].Estimate, 1e-6);
        Near(cutpointError, fit.Coefficients[4].StdError, 1e-6);
        Near(logLikelihood, fit.FittedValues().Sum(Math.Log));
    }

    [Fact]
    public void A_multinomial_model_has_the_figures_of_multinom()
    {
        Fit fit = Glm.FromFormula("PID ~ age + educ", Anes, Family.Multinomial).Fit();
        Assert.Equal("6 ~ educ", fit.Coefficients[^1].Name);
        Near(0.2153143445, fit.Coefficients[^1].Estimate, 1e-5);
        Near(0.06616986448, fit.Coefficients[^1].StdError, 1e-5);
        Near(-1731.84017, fit.LogLikelihood);
        Assert.Equal((6, 15.98557), (fit.Tests()[1].DegreesOfFreedom, Math.Round(fit.Tests()[1].Statistic, 5)));
    }

    /// <summary>log(Φ(−49) − Φ(−50)) is log Φ(−49) to the last bit, which is from R's pnorm.</summary>
    [Theory]
    [InlineData(50)]
    [InlineData(-49)]
    public void An_interval_keeps_its_digits_far_in_either_tail(double offset)
    {
        var options = new ModelOptions { Offset = [-100, offset, 100] };
        Near(-1205.3111748916654, Glm.Create(Family.OrderedProbit, new double[3, 0], [0, 1, 2], options).LogLikelihood([0, 1]), 1e-13);
    }

    [Theory]
    [InlineData(Family.OrderedLogit)]
    [InlineData(Family.Multinomial)]
    public void With_two_levels_every_kind_of_error_is_the_binary_models(Family family)
    {
        var options = new FormulaOptions { Cluster = "popul", Weights = "educ", Storage = Storage.Disk };
        foreach (StandardErrors errors in new[] { StandardErrors.HC1, StandardErrors.HC3, StandardErrors.Clustered })
        {
            double Error(Family chosen) => Glm.FromFormula("vote ~ age + I(2 * age) + selfLR", Anes, chosen, options)
                .Fit(new FitOptions { StandardErrors = errors }).Coefficients.Single(row => row.Name.EndsWith("selfLR", StringComparison.Ordinal)).StdError;
            Near(Error(Family.Logit), Error(family), 1e-6);
        }
    }

    /// <summary>In a saturated model of groups, HC3 is HC0 times n / (n − 1), and HC0 is the model's own error.</summary>
    [Theory]
    [InlineData(Family.OrderedProbit)]
    [InlineData(Family.Multinomial)]
    public void Leverage_and_clusters_serve_several_predictors(Family family)
    {
        Model model = Glm.Create(family, new double[10, 0], [0, 0, 1, 1, 1, 2, 2, 2, 2, 3], new() { Clusters = [.. Enumerable.Range(0, 10)] });
        double Error(StandardErrors errors) => model.Fit(new FitOptions { StandardErrors = errors }).Coefficients[1].StdError;
        Near(Error(StandardErrors.Expected) * 10 / 9, Error(StandardErrors.HC3), 1e-6);
        Near(Error(StandardErrors.Expected) * Math.Sqrt(10.0 / 9), Error(StandardErrors.Clustered), 1e-6);
    }

    [Theory]
    [InlineData(Family.OrderedProbit)]
    [InlineData(Family.Multinomial)]
    public void A_weighted_row_has_the_leverage_of_one_of_its_repeats(Family family)
    {
        Model model = Glm.Create(family, new double[4, 0], [0, 1, 2, 3], new() { Weights = [2, 3, 4, 1] });
        double Error(StandardErrors errors) => model.Fit(new FitOptions { StandardErrors = errors }).Coefficients[1].StdError;
        Near(Error(StandardErrors.Expected) * 10 / 9, Error(StandardErrors.HC3), 1e-6);
    }

    [Fact]
    public void The_order_comes_from_the_options_or_a_declaration_and_plain_text_is_refused()
    {
        Rating[] ratings = [Rating.Poor, Rating.Good, Rating.Fair, Rating.Poor, Rating.Good, Rating.Fair];
        var declared = ratings.Select((y, x) => new { y, x }).ToArray();
        var text = declared.Select(row => new { y = row.y.ToString(), row.x }).ToArray();
        Model model = Glm.FromFormula("y ~ x", declared, Family.OrderedLogit);
        Assert.Equal(["x", "Poor|Fair", "Fair|Good"], model.Names.ToArray());
        Assert.Empty(model.Warnings);

        Model listed = Glm.FromFormula("y ~ x", text, Family.OrderedLogit, new() { Levels = ["Poor", "Fair", "Fine", "Good"] });
        Assert.Equal(model.Fit().LogLikelihood, listed.Fit().LogLikelihood);
        Assert.Equal("empty-level", Assert.Single(listed.Warnings).Code);
        Assert.Contains("FormulaOptions.Levels", Assert.Throws<BadInputException>(() => Glm.FromFormula("y ~ x", text, Family.OrderedLogit)).Message, StringComparison.Ordinal);
        Assert.Contains("Fair", Assert.Throws<BadInputException>(() => Glm.FromFormula("y ~ x", text, Family.OrderedLogit, new() { Levels = ["Poor", "Good"] })).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_level_that_a_column_sets_apart_separates_a_multinomial_model_but_not_an_ordered_one()
    {
        double[][] x = Rows([1, 2, 3, 4, 5, 6, 7, 8]);
        double[] y = [0, 1, 0, 1, 1, 0, 2, 2];
        Fit fit = Glm.Create(Family.Multinomial, x, y).TryFit();
        Assert.Equal(Status.Separated, fit.Status);
        Assert.Equal([0, 0, -1, 1], fit.SeparatingDirection.Select(Math.Sign));
        Assert.Equal(Status.Converged, Glm.Create(Family.OrderedProbit, x, y).TryFit().Status);
        Assert.Equal(Status.Separated, Glm.Create(Family.OrderedProbit, x, [.. y.Order()]).TryFit().Status);
    }

    [Theory]
    [InlineData(Family.OrderedProbit)]
    [InlineData(Family.Multinomial)]
    [InlineData(Family.NegativeBinomial)]
    [InlineData(Family.Gamma)]
    public void On_many_rows_the_default_method_ends_where_weights_do(Family family)
    {
        double[][] x = Rows(Column("age"), Column("selfLR"));
        double[] y = [.. Column("income").Select(value => family is Family.Gamma or Family.NegativeBinomial ? value : Math.Floor(value / 7))];
        Fit weighted = Glm.Create(family, x, y, new() { Weights = [.. y.Select(_ => 40.0)] }).Fit(Method.Newton);
        Fit repeated = Glm.Create(family, [.. Enumerable.Repeat(x, 40).SelectMany(rows => rows)], [.. Enumerable.Repeat(y, 40).SelectMany(rows => rows)]).Fit();
        HasEstimates(repeated, [.. weighted.State.Coefficients]);
        HasErrors(repeated, [.. weighted.Coefficients.Select(row => row.StdError)]);
    }
}
