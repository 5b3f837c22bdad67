using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Fitting;

public class ExistenceTests
{
    [Fact]
    public void The_later_of_dependent_columns_is_dropped_and_named()
    {
        double[] view = Column("selfLR"), age = Column("age");
        double[][] x = Rows(view, age, [.. view.Zip(age, (a, b) => (0.1 * a) - b)], [.. age.Select(_ => 7.0)], new double[944]);
        Fit fit = Glm.Create(Family.Probit, x, Column("vote"), new() { Names = ["view", "age", "mix", "seven", "none"] }).Fit();
        Near(0.68231955833, fit.Coefficients[1].Estimate, 1e-7);
        Near(910.02333083, fit.Aic);
        Assert.All(fit.Coefficients[3..], dropped => Assert.True(double.IsNaN(dropped.Estimate) && double.IsNaN(dropped.StdError)));
        Assert.Collection(
            fit.Warnings,
            warning => Assert.StartsWith("mix is a combination of view and age", warning.Message),
            warning => Assert.StartsWith("seven is a multiple of (Intercept)", warning.Message),
            warning => Assert.StartsWith("none is zero in every row", warning.Message));
    }

    [Fact]
    public void With_more_columns_than_rows_the_first_ones_fit_the_rows_exactly()
    {
        Fit fit = Glm.Poisson(new double[,] { { 0, 5, 2 }, { 1, 3, 9 } }, [2, 6]).Fit();
        Assert.Equal(2, fit.Rank);
        Near(Math.Log(3), fit.Coefficients[1].Estimate, 1e-7);
    }

    [Fact]
    public void Hundreds_of_aliased_columns_share_a_warning()
    {
        Fit fit = Glm.Poisson(Simulate(5, 300).X, [2, 6, 1, 4, 4]).Fit();
        Warning[] aliased = [.. fit.Warnings.Where(warning => warning.Code == "aliased")];
        Assert.Equal(11, aliased.Length);
        Assert.Matches("^x15, x16, .* and 276 more are combinations", aliased[^1].Message);
    }

    [Theory]
    [InlineData(Family.Probit)]
    [InlineData(Family.Logit)]
    [InlineData(Family.CLogLog)]
    public void Separation_by_a_combination_names_its_columns_and_no_others(Family family)
    {
        (double[][] x, _) = Simulate(300, 3);
        Model model = Glm.Create(family, x, [.. x.Select(row => row[0] > row[2] ? 1.0 : 0.0)]);
        Fit fit = Assert.Throws<FitException>(model.Fit).Fit;
        Assert.Equal(Status.Separated, fit.Status);
        Assert.Equal([1, 0, -1], fit.SeparatingDirection[1..].Select(Math.Sign));
        Assert.Matches("completely separated.*x1 to \\+infinity.*x3 to -infinity.*Method.Firth", fit.Message);
    }

    [Fact]
    public void A_group_of_zero_counts_is_separation_also_beside_an_aliased_column()
    {
        Fit fit = Glm.Poisson(Rows([0, 0, 0, 1, 1], [0, 0, 0, 2, 2]), [3, 1, 4, 0, 0]).TryFit();
        Assert.Equal(Status.Separated, fit.Status);
        Assert.Matches("quasi-completely.*x1 to -infinity.*2 of 5 rows", fit.Message);
        Assert.Equal("aliased", Assert.Single(fit.Warnings).Code);
    }

    [Fact]
    public void One_rare_column_that_separates_is_found_among_many_rows()
    {
        (double[][] x, double[] y) = Simulate(60_000, 3);
        for (int i = 0; i < y.Length; i++)
        {
            x[i][2] = i % 20_000 == 777 ? 1 : 0;
            y[i] = Math.Max(y[i], x[i][2]);
        }

        Fit fit = Glm.Probit(x, y).TryFit();
        Assert.Equal(Status.Separated, fit.Status);
        Assert.Equal([0, 0, 0, 1], fit.SeparatingDirection.AsEnumerable());
    }

    [Theory]
    [InlineData(Family.Probit)]
    [InlineData(Family.Logit)]
    public void Data_that_overlap_in_one_pair_are_not_separated(Family family)
    {
        double[] x = [.. Enumerable.Range(-1000, 2001).Where(i => i != 0).Select(i => (double)i), 1e-6, -1e-6];
        Fit fit = Glm.Create(family, Rows(x), [.. x.Select(value => value > 0 == Math.Abs(value) >= 1 ? 1.0 : 0.0)]).TryFit();
        Assert.Equal(Status.Converged, fit.Status);
        Assert.InRange(fit.Coefficients[1].Estimate, 4, 20);
    }

    // From brglm2 with type = "MPL_Jeffreys", on the first 40 rows.
    [Theory]
    [InlineData(Family.Probit, -6.6882060256, 1.4813573375, -0.035281786318)]
    [InlineData(Family.Logit, -12.211337076, 2.7869196596, -0.075720107013)]
    [InlineData(Family.CLogLog, -12.026991008, 2.7525519855, -0.082887777387)]
    [InlineData(Family.Poisson, 0.15987875871, 0.13022544051, 0.015303804787)]
    public void Firths_method_matches_R(Family family, double intercept, double first, double second) =>
        HasEstimates(Election(family, rows: 40).Fit(Method.Firth), intercept, first, second);

    [Fact]
    public void Firths_method_adds_a_half_to_each_cell_of_a_separated_table()
    {
        Fit fit = Glm.Logit(Rows([0, 0, 0, 0, 1, 1, 1]), [0, 0, 0, 1, 1, 1, 1]).Fit(Method.Firth);
        HasEstimates(fit, Math.Log(1.5 / 3.5), Math.Log(3.5 / 0.5) - Math.Log(1.5 / 3.5));
    }

    [Theory]
    [InlineData(Family.Probit)]
    [InlineData(Family.Logit)]
    public void Firths_method_converges_where_only_rows_near_a_slanted_boundary_have_weight(Family family)
    {
        // Those rows make the columns nearly dependent. With the distance from the boundary as a column they are not.
        var random = new Random(1);
        double[] along = [.. Enumerable.Range(0, 400).Select(_ => random.NextDouble() - 0.5)];
        double[] across = [.. along.Select(_ => (random.NextDouble() - 0.5) * 1e-2), 1, -1];
        along = [.. along, 0, 0];
        double[] y = [.. across.Select(distance => distance > 0 ? 1.0 : 0)];

        Fit upright = Glm.Create(family, Rows(across, along), y).Fit(Method.Firth);
        Fit slanted = Glm.Create(family, Rows([.. across.Zip(along, (a, b) => a + b)], along), y).Fit(Method.Firth);

        double[] b = [.. upright.State.Coefficients];
        HasEstimates(slanted, b[0], b[1], b[2] - b[1]);
    }

    [Fact]
    public void A_constant_response_is_refused_but_by_Firths_method()
    {
        Model model = Glm.Logit(new double[4, 0], [1, 1, 1, 1]);
        Assert.Contains("a success in every row", Assert.Throws<BadInputException>(model.TryFit).Message);
        HasEstimates(model.Fit(Method.Firth), Math.Log(4.5 / 0.5));
    }
}
