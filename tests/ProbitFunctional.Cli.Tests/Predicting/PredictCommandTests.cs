using System.Globalization;

namespace ProbitFunctional.Cli.Tests.Predicting;

public sealed class PredictCommandTests : IDisposable
{
    private readonly Session session = new() { Input = "y,g|yes,a|no,a|no,a|no,a|yes,b|no,b" };

    public void Dispose() => session.Dispose();

    [Fact]
    public void Each_row_gets_a_line_in_its_order_and_a_row_with_a_missing_value_gets_NA()
    {
        Outcome predicted = Predict(Save("fit"), "g,other|b,1|,2|a,3");
        string[] lines = predicted.Output.TrimEnd().Split('\n');

        Assert.Equal((ExitCode.Trusted, 4, "mean,lower,upper", "NA,NA,NA"), (predicted.Code, lines.Length, lines[0], lines[2]));
        Assert.Equal(0.5, double.Parse(lines[1].Split(',')[0], CultureInfo.InvariantCulture), 1e-7);
        Assert.Equal(0.25, double.Parse(lines[3].Split(',')[0], CultureInfo.InvariantCulture), 1e-7);
        Assert.Contains("1 row lacks a value", predicted.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_response_with_levels_gets_a_probability_for_each_and_a_level_stays_text()
    {
        string path = session.PathOf("levels.json");
        session.Model("fit", session.Write("levels.csv", "y,g|=1+1,a|b,a|b,a|c,a|=1+1,b|b,b|c,b"), "y ~ g", "--family multinomial --save", path);

        string[] lines = Predict(path, "g,other|a,1|,2").Output.Split('\n');
        var rows = Predict(path, "g,other|a,1", "--json").Json.GetProperty("predictions");

        Assert.Equal(("'=1+1,b,c", "NA,NA,NA"), (lines[0], lines[2]));
        Assert.Equal(0.25, rows[0].GetProperty("probabilities").GetProperty("=1+1").GetDouble(), 1e-7);
    }

    [Fact]
    public void Evaluate_scores_the_rows_and_counts_those_left_out()
    {
        Outcome scored = session.Run("evaluate", Save("fit"), session.Write("later.csv", "g,y|a,NO|b,yes|b,"), "--json");

        Assert.Equal((ExitCode.Trusted, 2, 1, 1), (scored.Code, scored.Number("observations"), scored.Number("droppedRows"), scored.Number("auc")));
        Assert.Equal(-Math.Log(0.75 * 0.5) / 2, scored.Number("logLoss"), 1e-7);
        Assert.Equal(((0.25 * 0.25) + (0.5 * 0.5)) / 2, scored.Number("brier"), 1e-7);
    }

    [Fact]
    public void A_saved_posterior_predicts_its_closed_form()
    {
        // With a flat prior on the log odds, one success in four gives Beta(1, 3), whose upper 2.5% point is 1 − ∛0.025.
        Outcome predicted = Predict(Save("sample", "--family logit --prior flat --seed 1"), "g,other|a,1|NA,2", "--json");

        Assert.Equal("yes", predicted.Text("successLevel"));
        Assert.Equal(0.25, predicted.Column("predictions", "mean")[0], 0.015);
        Assert.Equal(1 - Math.Cbrt(0.025), predicted.Column("predictions", "upper")[0], 0.03);
        Assert.Equal(double.NaN, predicted.Column("predictions", "mean")[1]);
    }

    [Theory]
    [InlineData("g|a|b|||", 2, null)]
    [InlineData("g|a||b", 2, "blank-rows")]
    [InlineData("g,note|a,|,|b,", 2, "blank-rows")]
    [InlineData("g,note|a,\"two|lines\"|b,", 2, null)]
    [InlineData("g|a|\"\"|b", 3, "missing-values")]
    [InlineData("note,g|,a|Total,b", 2, "totals-row")]
    public void What_the_reading_skipped_or_guessed_gets_a_warning(string rows, int count, string? code)
    {
        Outcome predicted = Predict(Save("fit"), rows, "--json");
        Assert.Equal((count, code), (predicted.Column("predictions", "mean").Length, predicted.Warnings.SingleOrDefault()));
    }

    [Fact]
    public void An_unseen_level_is_refused_before_any_row_is_printed() => Predict(Save("fit"), "g|a|c").IsRefusal("line 3", "g is \"c\"");

    [Fact]
    public void A_model_that_cannot_be_trusted_predicts_with_a_warning_and_exit_3()
    {
        Outcome predicted = Predict(Save("fit", "--max-iterations 0"), "g|a");
        Assert.Equal(ExitCode.Untrusted, predicted.Code);
        Assert.Contains("cannot be trusted", predicted.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_data_file_in_the_models_place_is_refused() => Predict(Session.Anes, "g|a").IsRefusal("anes96.csv", "not a saved model");

    private string Save(string command, string options = "")
    {
        session.Model(command, "-", "y ~ g", $"{options} --save", session.PathOf("model.json"));
        return session.PathOf("model.json");
    }

    private Outcome Predict(string model, string rows, params string[] options) => session.Run(["predict", model, session.Write("new.csv", rows), .. options]);
}
