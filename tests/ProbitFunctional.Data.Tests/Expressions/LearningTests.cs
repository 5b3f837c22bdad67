using System.Text.Json.Nodes;
using ProbitFunctional.Formulas;
using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class LearningTests
{
    private static readonly Subject[] Rows = Subject.Many(200, 3);

    private static JsonNode Saved(string formula)
    {
        using var file = new MemoryStream();
        Glm.FromFormula(formula, Rows, Family.Probit).Fit().ToPredictor().Save(file);
        return JsonNode.Parse(file.ToArray())!;
    }

    private static Predictor Load(JsonNode saved) => Predictor.Load(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(saved.ToJsonString())));

    [Theory]
    [InlineData(1.0, 0.0)]
    [InlineData(1e-300, 0.0)]
    [InlineData(1e-3, 1.7e9)]
    public void Quantiles_found_in_passes_are_those_of_the_sorted_values(double unit, double origin)
    {
        var random = new Random(5);
        double[] x = [.. Enumerable.Range(0, 40_000).Select(i => origin + (unit * (i % 4 == 0 ? 0 : Math.Tan(3 * (random.NextDouble() - 0.4)))))];
        var values = new WeightedValues(new RowFilter(Table.FromColumns(("x", x)), ["x"]), Variable.OfColumn("x"), null);
        int[] ranks = [0, 1, 9_000, 15_000, 15_001, 30_000, 39_999];
        double[] sorted = [.. x.Order()];
        Assert.Equal(ranks.Select(rank => sorted[rank]), values.AtRanks([.. ranks.Select(rank => (double)rank)]));
    }

    [Fact]
    public void Terms_learn_from_the_fitted_rows_with_their_frequencies()
    {
        const string Formula = "Y ~ poly(X, 2) + ns(Z, 3) + scale(X * Z) + I((K - mean(K))^2)";
        var weighted = Rows.Select((row, i) => row with { W = i % 9 == 0 ? 0 : row.W, X = i % 7 == 0 ? double.NaN : row.X }).ToArray();
        Fit expected = Glm.FromFormula(Formula, weighted.Where(row => row.X > 0).SelectMany(row => Enumerable.Repeat(row, row.W)), Family.Probit).Fit();
        Fit actual = Glm.FromFormula(Formula, weighted, Family.Probit, new() { Weights = "W" }).Fit();
        Assert.All(expected.Coefficients.Zip(actual.Coefficients), pair => Close(pair.First.Estimate, pair.Second.Estimate, 1e-6, pair.First.StdError));
    }

    [Theory]
    [InlineData("Y ~ poly(K, 3)", "only 3 different values")]
    [InlineData("Y ~ scale(0 * X + 0.1)", "the same in every row")]
    [InlineData("Y ~ ns(pmax(Z, 0.5), 3)", "lower df")]
    [InlineData("Y ~ ns(X, knots = 9)", "between those ends")]
    [InlineData("Y ~ cut(K, 1:3)", "include.lowest")]
    [InlineData("Y ~ factor(G, levels = c('a', 'b'))", "\"c\", which factor() does not list")]
    public void A_term_that_the_rows_cannot_serve_is_refused(string formula, string mention) => Refused(() => Glm.FromFormula(formula, Rows, Family.Probit), mention);

    [Theory]
    [InlineData("Y ~ G %in% X + X:X", "idle-power")]
    [InlineData("Y ~ I(G %in% c('a', 'B'))", "unmatched-text")]
    public void A_likely_slip_gets_a_warning(string formula, string code) => Assert.Equal(code, Assert.Single(Glm.FromFormula(formula, Rows, Family.Probit).Warnings).Code);

    [Theory]
    [InlineData("Y ~ log(X) + relevel(G, ref = 'b') + Z %in% G + I(K %/% 2)", 1)]
    [InlineData("Y ~ np.log(X)", 2)]
    [InlineData("Y ~ log(X, 2)", 2)]
    [InlineData("Y ~ I(K %in% 1:2)", 2)]
    [InlineData("cbind(Y, W) ~ X", 2)]
    public void A_model_is_saved_as_version_one_unless_its_formula_needs_more(string formula, int version) => Assert.Equal(version, (int)Saved(formula)["version"]!);

    [Fact]
    public void A_saved_model_whose_knots_changed_or_went_missing_is_refused()
    {
        JsonNode saved = Saved("Y ~ ns(X, 3)");
        saved["formula"]!["learned"]![0]!["values"]![1] = 1.0;
        Refused(() => Load(saved), "checksum");
        saved.AsObject().Remove("checksum");
        saved["formula"]!.AsObject().Remove("learned");
        Refused(() => Load(saved), "what ns(X, 3) learned");
    }

    [Fact]
    public void A_saved_model_opens_with_a_part_that_its_fit_ignored()
    {
        JsonNode saved = Saved("Y ~ X");
        double expected = Load(saved).Predict(Table.FromRows(Rows)).First().Mean;
        saved.AsObject().Remove("checksum");
        saved["formula"]!["text"] = "Y ~ X - Z - offset(K)";
        Assert.Equal(expected, Load(saved).Predict(Table.FromRows(Rows)).First().Mean);
    }
}
