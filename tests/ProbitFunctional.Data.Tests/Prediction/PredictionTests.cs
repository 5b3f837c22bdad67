using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class PredictionTests
{
    private static readonly Subject[] Rows = Subject.Many(400, 3);

    [Fact]
    public void A_rate_has_the_interval_of_its_logarithm_and_takes_the_new_offset()
    {
        // 20 events in 10 years: the log rate is log 2, with variance 1/20. 1.6448536269514722 is the normal's 95% point.
        Fit fit = Glm.FromFormula("y ~ offset(log(t))", Csv("y,t|7,4|13,6"), Family.Poisson).Fit(new() { Level = 0.9 });
        Prediction found = Assert.Single(fit.Predict(Csv("t,other|3,a")));
        double reach = Math.Exp(1.6448536269514722 / Math.Sqrt(20));
        Close(6, found.Mean, 1e-7);
        Close(6 / reach, found.Lower, 1e-7);
        Close(6 * reach, found.Upper, 1e-7);
        Assert.Null(found.Warning);
    }

    [Theory]
    [InlineData(Family.Probit)]
    [InlineData(Family.Logit)]
    [InlineData(Family.CLogLog)]
    [InlineData(Family.Poisson)]
    public void A_saturated_model_predicts_each_groups_share_in_the_order_of_the_rows(Family family)
    {
        Dictionary<string, double> shares = Rows.GroupBy(row => row.Wide).ToDictionary(group => group.Key, group => group.Average(row => row.Y));
        string?[] groups = [.. Enumerable.Range(0, 9_000).Select(i => i % 5 == 1 ? null : $"w{i * 7 % 13:00}")];
        Prediction[] found = [.. Glm.FromFormula("Y ~ Wide", Rows, family).Fit().Predict(Table.FromColumns(("Wide", groups)))];
        Assert.Equal(groups.Select(group => group is null ? double.NaN : Math.Round(shares[group], 5)), found.Select(row => Math.Round(row.Mean, 5)), (a, b) => a.Equals(b) || Math.Abs(a - b) < 2e-5);
    }

    [Theory]
    [InlineData("Y ~ X", 1.7e9)]
    [InlineData("Y ~ X + I(X^2)", 2000)]
    [InlineData("Y ~ X * G", 1.7e9)]
    public void Intervals_do_not_depend_on_a_columns_origin(string formula, double origin)
    {
        Prediction[] At(double shift)
        {
            Table table = Table.FromRows(Rows.Select(row => row with { X = Math.Round(row.X * 10) + shift }));
            return [.. Glm.FromFormula(formula, table, Family.Logit).Fit().Predict(table)];
        }

        Assert.All(At(0).Zip(At(origin)), pair =>
        {
            Close(pair.First.Lower, pair.Second.Lower, 1e-6);
            Close(pair.First.Upper, pair.Second.Upper, 1e-6);
        });
    }

    [Fact]
    public void A_level_matches_by_its_text_its_value_or_its_truth_as_it_did_in_the_fit()
    {
        Fit fit = Glm.FromFormula(
            "y ~ factor(code) + factor(k) + ok",
            Csv("y,code,k,ok|1,01,1,yes|2,1,1,yes|3,x,1,yes|4,01,2,yes|5,01,1,no"),
            Family.Poisson).Fit();
        double[] means = [.. fit.Predict(Csv("code,k,ok|01,1.0,TRUE|1,1,YES|01,2e0,true|01,1,false")).Select(row => Math.Round(row.Mean, 5))];
        Assert.Equal([1, 2, 4, 5], means);
    }

    [Theory]
    [InlineData("X,G,K|1,a,1|1,crew,1", "line 3", "G is \"crew\"", "\"a\", \"b\", \"c\"")]
    [InlineData("X,G,K|1,A,1", "line 2", "G is \"A\"", "Did you mean \"a\"?")]
    [InlineData("X,G,K|1,a,7", "line 2", "K is \"7\"", "not fitted to")]
    [InlineData("X,G,K|-1,a,1", "line 2", "X is \"-1\"", "log(X)")]
    [InlineData("X,G,K|one,a,1", "line 2", "X is \"one\"", "not a number")]
    [InlineData("Z,G,K|1,a,1", "d.csv", "no column \"X\"", "\"Z\"")]
    public void Bad_rows_are_refused_before_any_prediction_is_drawn(string text, string place, string value, string advice) =>
        Refused(() => Glm.FromFormula("Y ~ log(X) + G + factor(K)", Rows, Family.Probit).Fit().Predict(Csv(text)), place, value, advice);

    [Fact]
    public void A_row_that_breaks_an_alias_says_that_it_is_not_estimable()
    {
        var rows = Rows.Where(row => (row.G, row.K) != ("a", 1)).Select(row => new { row.Y, row.G, row.K, row.X, Later = row.X + 5 }).ToArray();
        Table fresh = Csv("G,K,X,Later|b,1,1,6|a,1,1,6|b,1,1,6.001|a,2,100,105");
        Prediction[] found = [.. Glm.FromFormula("Y ~ G * factor(K) + X + Later", rows, Family.Logit).Fit().Predict(fresh)];
        Prediction[] reduced = [.. Glm.FromFormula("Y ~ G * factor(K) + X", rows, Family.Logit).Fit().Predict(fresh)];

        Assert.Equal([null, "not-estimable", "not-estimable", null], found.Select(row => row.Warning?.Code));
        Assert.Equal([false, true, true, false], found.Select(row => double.IsNaN(row.Mean)));
        Close(reduced[0].Upper, found[0].Upper, 1e-6);
    }

    [Fact]
    public void A_model_made_from_arrays_predicts_its_fitted_values_from_arrays_or_a_table()
    {
        double[,] x = { { 1, 0 }, { 2, 1 }, { 3, 0 }, { 4, 1 }, { 5, 1 } };
        double[] offset = [0, 0.5, 0, 1, 0.2];
        Fit fit = Glm.Create(Family.Poisson, x, [1, 4, 2, 9, 5], new() { Names = ["dose mg", "b"], Offset = offset }).Fit();

        Assert.All(fit.Predict(x, offset), (row, i) => Close(fit.FittedValues()[i], row.Mean, 1e-12));
        Assert.Equal(fit.Predict(x, offset).ElementAt(1), Assert.Single(fit.Predict(Csv("b,dose mg,(offset)|1,2,0.5"))));
        Refused(() => fit.Predict(x), "has an offset");
        Refused(() => fit.Predict(new double[1, 3], [0]), "3 columns");
    }
}
