using MathNet.Numerics.LinearAlgebra;
using ProbitFunctional.Formulas;
using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

/// <summary>Effects, margins, predictions and saved models, for every kind of family.</summary>
public class FamilyAnswerTests
{
    private const string Terms = "G * log(X) + Z + I(Z > 5 | K == 2)";

    // The response takes the values 1 to 4, which every family here can have, and its counts are overdispersed once cubed.
    private static readonly Subject[] Rows = [.. Subject.Many(600, 7).Select(row => row with { Y = 1 + row.Y + (row.X + row.Z + row.W > 3.5 ? 1 : 0) + (row.Wide[^1] % 2) })];

    public static TheoryData<string, string?, bool> Families { get; } = new()
    {
        { "ordered-probit", null, false },
        { "ordered-logit", null, false },
        { "multinomial", null, false },
        { "negative-binomial", null, false },
        { "gaussian", "identity", false },
        { "gamma", "inverse", false },
        { "tweedie:1.5", "log", false },
        { "poisson", "identity", true },
    };

    private static Model Of(string name, string? link = null, bool isQuasi = false, string terms = "G * log(X) + Z") =>
        Glm.FromFormula($"{(name == "negative-binomial" ? "I(Y^3)" : "Y")} ~ {terms}", Rows, ResponseFamily.Named(name, link, isQuasi)!, new() { Weights = "K" });

    private static double[] Means(Prediction row) => row.Probabilities is { } levels ? [.. levels.Values] : [row.Mean];

    private static Vector<double> Average(Predictor predictor, Func<Subject, Subject> change) => predictor.Predict(Table.FromRows(Rows.Select(change)))
        .Zip(Rows, (prediction, row) => CreateVector.Dense(Means(prediction)) * row.K).Aggregate((a, b) => a + b) / Rows.Sum(row => row.K);

    /// <summary>The effects of G[b], G[c], X and Z and the margin at X = 2, from predictions alone.</summary>
    private static double[] FromPredictions(Predictor predictor)
    {
        const double Step = 1e-4;
        Vector<double> At(Func<Subject, Subject> change) => Average(predictor, change);
        return
        [
            .. At(row => row with { G = "b" }) - At(row => row with { G = "a" }),
            .. At(row => row with { G = "c" }) - At(row => row with { G = "a" }),
            .. (At(row => row with { X = row.X + Step }) - At(row => row with { X = row.X - Step })) / (2 * Step),
            .. (At(row => row with { Z = row.Z + Step }) - At(row => row with { Z = row.Z - Step })) / (2 * Step),
            .. At(row => row with { X = 2 }),
        ];
    }

    private static Predictor Reloaded(Predictor predictor)
    {
        using var file = new MemoryStream();
        predictor.Save(file);
        Assert.Contains("\"version\": 2", System.Text.Encoding.UTF8.GetString(file.ToArray()), StringComparison.Ordinal);
        return Predictor.Load(new MemoryStream(file.ToArray()));
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Effects_and_margins_follow_from_the_saved_predictions_and_their_errors_from_the_numerical_gradient(string name, string? link, bool isQuasi)
    {
        const double Step = 1e-6;
        Fit fit = Of(name, link, isQuasi).Fit();
        Coefficient[] found = [.. fit.Effects(), .. fit.Margins([new("X", 2)])];
        Assert.All(FromPredictions(Reloaded(fit.ToPredictor())).Zip(found), pair => Close(pair.First, pair.Second.Estimate, 1e-6, 0.1));

        var means = Kernels.MeanFunction.Of(fit.Model.Design);
        var rows = (FormulaEffectRows)EffectVariables.Of(fit.Model).Rows;
        rows.AddMargins([""], [new() { Cells = { ["X"] = new(2, "2") } }]);
        double[] At(int moved, double by) =>
            Kernels.EffectDraws.Average(means, rows, [means.Own([.. fit.Coefficients.Select((c, j) => c.Estimate + (j == moved ? by : 0))])], default)[0];
        var jacobian = CreateMatrix.DenseOfColumns(fit.Coefficients.Select((_, j) => At(j, Step).Zip(At(j, -Step), (up, down) => (up - down) / (2 * Step))));
        var covariance = jacobian * fit.Covariance() * jacobian.Transpose();
        Assert.Equal(5 * means.Count, found.Length);
        Assert.All(found, (row, k) => Close(Math.Sqrt(covariance[k, k]), row.StdError, 1e-5));
        Assert.All(found, row => Assert.True(row.Lower < row.Estimate && row.Estimate < row.Upper, row.Name));
    }

    [Theory]
    [InlineData("ordered-logit")]
    [InlineData("multinomial")]
    [InlineData("negative-binomial")]
    [InlineData("gamma")]
    public void A_posteriors_answers_follow_from_its_saved_predictions_and_lie_near_the_fits(string name)
    {
        Model model = Of(name);
        Sample sample = model.WithPrior(Prior.Normal(0, 10)).TrySample(1, new() { Chains = 1, Draws = 60, BurnIn = 20, Sampler = Sampler.Tailored });
        Predictor predictor = Reloaded(sample.ToPredictor());
        Assert.All(FromPredictions(predictor).Zip([.. sample.Effects(), .. sample.Margins([new("X", 2)])]), pair => Close(pair.First, pair.Second.Mean, 1e-6, 0.1));
        Close(model.Fit().Evaluate(Table.FromRows(Rows)).LogLoss, predictor.Evaluate(Table.FromRows(Rows)).LogLoss, 0.005);
    }

    [Theory]
    [InlineData("ordered-probit")]
    [InlineData("multinomial")]
    [InlineData("negative-binomial")]
    public void On_the_fitted_rows_the_log_loss_is_the_mean_of_minus_the_log_likelihood(string name)
    {
        Fit fit = Of(name, terms: Terms).Fit();
        Close(-fit.LogLikelihood / fit.Model.Observations, Reloaded(fit.ToPredictor()).Evaluate(Table.FromRows(Rows)).LogLoss, 1e-10);
    }

    [Theory]
    [InlineData(Family.OrderedProbit)]
    [InlineData(Family.Multinomial)]
    public void Without_slopes_the_levels_have_their_shares_and_an_aliased_row_has_none(Family family)
    {
        double[,] x = { { 0 }, { 0 }, { 0 }, { 0 }, { 0 }, { 0 }, { 0 }, { 0 } };
        Predictor predictor = Reloaded(Glm.Create(family, x, [5, 5, 5, 5, 7, 7, 7, 9]).Fit().ToPredictor());
        Prediction[] rows = [.. predictor.Predict(new double[,] { { 0 }, { 1 } })];
        Assert.Equal<string>(["5", "7", "9"], predictor.Levels);
        Assert.Equal([0.5, 0.375, 0.125], Means(rows[0]).Select(share => Math.Round(share, 7)));
        Assert.Equal((null, "not-estimable"), (rows[1].Probabilities, rows[1].Warning?.Code));
        Close(Math.Log(8), predictor.Evaluate(new double[,] { { 0 } }, [9]).LogLoss, 1e-7);
    }

    [Fact]
    public void A_middle_level_keeps_its_digits_far_in_either_tail()
    {
        Fit fit = Of("ordered-logit", terms: "Z").Fit();
        double[] b = [.. fit.Coefficients.Select(c => c.Estimate)];
        foreach (double eta in new[] { -300.0, 300 })
        {
            double expected = eta > 0 ? Math.Exp(b[2] - eta) - Math.Exp(b[1] - eta) : Math.Exp(eta - b[1]) - Math.Exp(eta - b[2]);
            Close(expected, fit.Predict(Table.FromColumns(("Z", new[] { eta / b[0] }))).Single().Probabilities!["2"], 1e-10);
        }
    }

    [Fact]
    public void A_Gaussian_prediction_has_the_t_interval_of_a_mean_and_its_log_loss_the_normal_density()
    {
        // The mean is 3 and the variance 2.5. The 97.5% point of t with 4 degrees of freedom is 2.776445105.
        Predictor predictor = Reloaded(Glm.FromFormula("y ~ 1", Csv("y|1|2|3|4|5"), Family.Gaussian).Fit().ToPredictor());
        Scores scores = predictor.Evaluate(Csv("y|5"));
        Close(3 + (2.776445105 * Math.Sqrt(0.5)), predictor.Predict(Csv("y|0")).Single().Upper, 1e-9);
        Close((0.5 * Math.Log(Math.Tau * 2.5)) + (4 / 5.0), scores.LogLoss, 1e-10);
        Assert.Equal((2, double.NaN), (Math.Round(scores.RootMeanSquaredError, 9), scores.Auc));
    }

    [Fact]
    public void A_falling_link_gives_intervals_in_order_and_none_past_its_pole()
    {
        Fit fit = Of("gamma", "inverse", terms: "X").Fit();
        double pole = -fit.Coefficients[0].Estimate / fit.Coefficients[1].Estimate;
        Prediction[] rows = [.. fit.Predict(Table.FromColumns(("X", new[] { 1, pole - 0.01, pole + 1 })))];
        Assert.True(rows[0].Lower < rows[0].Mean && rows[0].Mean < rows[0].Upper);
        Assert.True(rows[1].Lower < rows[1].Mean && double.IsPositiveInfinity(rows[1].Upper));
        Assert.Equal((double.NaN, "outside-range"), (rows[2].Mean, rows[2].Warning?.Code));
    }

    [Fact]
    public void A_negative_binomial_at_the_Poisson_limit_is_saved_and_predicts_as_the_Poisson()
    {
        Table table = Table.FromRows(Rows);
        (Fit limit, Fit poisson) = (Glm.FromFormula("Y ~ X", table, Family.NegativeBinomial).Fit(), Glm.FromFormula("Y ~ X", table, Family.Poisson).Fit());
        Close(poisson.Predict(table).First().Upper, Reloaded(limit.ToPredictor()).Predict(table).First().Upper, 1e-6);
        Close(poisson.Evaluate(table).LogLoss, Reloaded(limit.ToPredictor()).Evaluate(table).LogLoss, 1e-9);
        Close(poisson.Effects()[0].StdError, limit.Effects()[0].StdError, 1e-6);
    }

    [Fact]
    public void A_users_falling_link_gets_the_answers_of_the_logit_and_cannot_be_saved()
    {
        static double Mean(double eta) => 1 / (1 + Math.Exp(eta));
        var mirror = Link.Create("mirror", p => Math.Log((1 - p) / p), Mean, eta => -Mean(eta) * Mean(-eta), eta => Mean(eta) * Mean(-eta) * (Mean(-eta) - Mean(eta)));
        Table table = Table.FromRows(Rows);
        (Fit own, Fit logit) = (Glm.FromFormula("I(Y > 2) ~ log(X)", table, ResponseFamily.Binomial(mirror)).Fit(), Glm.FromFormula("I(Y > 2) ~ log(X)", table, Family.Logit).Fit());
        double[] Answers(Fit fit) =>
            [fit.Predict(table).First().Lower, fit.Effects()[0].StdError, fit.Margins([new("X", 1)])[0].Lower, fit.Doses([0.4])[0].Upper, fit.Evaluate(table).LogLoss];
        Assert.All(Answers(logit).Zip(Answers(own)), pair => Close(pair.First, pair.Second, 1e-6));
        Refused(() => own.ToPredictor().Save(Stream.Null), "mirror", "cannot be saved");
    }

    [Theory]
    [InlineData(Family.Poisson)]
    [InlineData(Family.CLogLog)]
    public void A_row_without_exposure_has_the_mean_zero(Family family)
    {
        Table table = Csv("k,t|0,0|1,2|0,3|1,4");
        Prediction row = Glm.FromFormula("k ~ offset(log(t))", table, family).Fit().Predict(table).First();
        Assert.Equal((0, 0, 0), (row.Mean, row.Lower, row.Upper));
    }
}
