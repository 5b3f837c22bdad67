using System.Globalization;
using System.Text.Json.Nodes;
using static ProbitFunctional.Dashboard.Tests.Examples;

namespace ProbitFunctional.Dashboard.Tests;

public sealed class ReportTests
{
    [Fact]
    public void A_separated_fit_marks_its_infinite_estimates_and_shows_no_effects()
    {
        JsonNode frame = FrameOf(Separated.TryFit().SaveReport);

        Assert.Equal("separated", (string?)frame["verdict"]!["status"]);
        Assert.Equal([(-1, true), (1, true)], frame["coefficients"]!["rows"]!.AsArray().Select(row => ((int)row!["infinite"]!, row["interval"] is null)));
        Assert.Empty(frame["effects"]!["rows"]!.AsArray());
        Assert.Null(frame["calibration"]);
    }

    [Fact]
    public void A_posterior_has_the_maximum_likelihood_estimates_and_effects_beside_its_means()
    {
        Sample sample = VotePosterior.TrySample(7, draws: 200);
        Fit fit = Votes.Fit();

        JsonNode frame = FrameOf(sample.SaveReport);

        Assert.Equal([fit.Coefficients[2].Estimate, sample.Coefficients[2].Mean], frame["coefficients"]!["rows"].Named("name", "age")["values"].Numbers()[..2]);
        Assert.Equal([fit.Effects()[1].Estimate, sample.Effects()[1].Mean], frame["effects"]!["rows"].Named("name", "age")["values"].Numbers()[..2]);
    }

    [Theory]
    [InlineData(new double[] { 1, 2, 3, 4 }, new double[] { 0, 0, 1, 1 })]
    [InlineData(new double[] { 1, 2, 3, 4 }, new double[] { 1, 1, 1, 1 })]
    [InlineData(new double[] { 1, 1, 1, 1 }, new double[] { 0, 1, 0, 1 })]
    public void A_posterior_with_no_single_maximum_says_so_and_stands_alone(double[] x, double[] y)
    {
        Model model = Glm.Logit(new double[,] { { x[0] }, { x[1] }, { x[2] }, { x[3] } }, y);

        JsonNode table = FrameOf(model.WithPrior(Prior.Normal(0, 1)).TrySample(7, draws: 100).SaveReport)["coefficients"]!;

        Assert.Equal("mean", (string?)table["columns"]![0]!["key"]);
        Assert.Contains("No single maximum", (string?)table["note"], StringComparison.Ordinal);
    }

    [Fact]
    public void An_aliased_column_is_marked_and_has_no_path()
    {
        JsonNode frame = FrameOf(Glm.FromFormula("vote ~ age + I(2 * age)", Table.Read(Anes), Family.Logit).Fit().SaveReport);

        Assert.Equal("aliased", (string?)frame["coefficients"]!["rows"]![2]!["remark"]);
        Assert.Equal(["(Intercept)", "age"], frame["iterations"]!["paths"]!.AsArray().Select(path => (string?)path!["name"]));
        Assert.NotEmpty(frame["warnings"]!.AsArray());
    }

    [Fact]
    public void A_model_of_counts_speaks_of_counts_and_not_of_shares()
    {
        JsonNode frame = FrameOf(Glm.FromFormula("TVnews ~ age", Table.Read(Anes), Family.Poisson).Fit().SaveReport);

        Assert.False((bool)frame["calibration"]![0]!["isShare"]!);
        Assert.Contains("expected count", (string?)frame["effects"]!["note"], StringComparison.Ordinal);
    }

    [Fact]
    public void A_quasi_likelihood_shows_its_dispersion_and_t_and_no_AIC()
    {
        JsonNode frame = FrameOf(Glm.FromFormula("TVnews ~ age", Table.Read(Anes), ResponseFamily.Of(Family.Poisson).Quasi()).Fit().SaveReport);

        Assert.Equal(["Iterations", "Dispersion"], frame["gauges"]!.AsArray().Select(gauge => (string?)gauge!["label"]));
        Assert.Equal("t", (string?)frame["coefficients"]!["columns"].Named("key", "z")["title"]);
    }

    [Fact]
    public void The_curves_and_the_observed_shares_of_an_ordered_response_sum_to_one()
    {
        JsonArray series = FrameOf(Glm.FromFormula("PID ~ selfLR + age", Table.Read(Anes), Family.OrderedProbit).Fit().SaveReport)["curve"]!["series"]!.AsArray();

        Assert.Equal(["0", "1", "2", "3", "4", "5", "6"], series.Select(level => (string?)level!["name"]));
        Assert.Equal(1, series.Sum(level => (double)level!["margins"]![9]!["mean"]!), 1e-12);
        Assert.Equal(1, series.Sum(level => (double)level!["observed"]![2]!["mean"]!), 1e-12);
    }

    [Fact]
    public void A_chain_that_never_moves_still_gets_a_report()
    {
        Sample sample = VotePosterior.TrySample(7, new() { Step = [1e6], Chains = 1, Draws = 20, BurnIn = 0 });

        JsonNode frame = FrameOf(sample.SaveReport);

        Assert.Equal("not-converged", (string?)frame["verdict"]!["status"]);
        Assert.All(frame["chains"]!["coefficients"]![0]!["densities"]![0].Numbers(), height => Assert.True(height >= 0));
    }

    [Fact]
    public void Effects_that_are_cancelled_leave_the_rest_of_the_report()
    {
        Sample sample = VotePosterior.TrySample(7, draws: 100);
        JsonNode frame = FrameOf(stream => Reports.Save(sample, new Formulas.Questions(sample.Posterior.Model).Of(sample), stream, new(canceled: true)));

        Assert.Contains("interrupted", (string?)frame["effects"]!["note"], StringComparison.Ordinal);
        Assert.Equal(3, frame["coefficients"]!["rows"]!.AsArray().Count);
    }

    [Fact]
    public void A_report_is_the_same_in_every_culture()
    {
        Sample sample = VotePosterior.TrySample(-7, draws: 1000);
        string Report() => $"{FrameOf(Votes.Fit(Method.Fisher, Stop.Absolute(2.5e-6)).SaveReport)}{FrameOf(sample.SaveReport)}";
        CultureInfo before = CultureInfo.CurrentCulture;
        var other = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" } };
        string expected = Report();

        CultureInfo.CurrentCulture = other;
        string actual = Report();
        CultureInfo.CurrentCulture = before;

        Assert.Equal(expected, actual);
    }

    [Fact]
    public void A_path_that_cannot_be_written_is_named()
    {
        using var folder = new Folder();

        BadInputException error = Assert.Throws<BadInputException>(() => Votes.Fit().SaveReport(folder["absent/report.html"]));

        Assert.Contains("report.html", error.Message, StringComparison.Ordinal);
    }
}
