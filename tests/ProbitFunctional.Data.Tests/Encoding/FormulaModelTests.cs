using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class FormulaModelTests
{
    private const string Small = "y,x,g,w,n|0,1,b,1,3|1,2,a,2,3|1,3,C,1,4|0,4,a,3,2|1,5,b,1,2|0,6,C,1,5";

    [Fact]
    public void Levels_sort_by_lower_cased_text_and_numbers_by_value()
    {
        Assert.Equal<string>(["(Intercept)", "g[b]", "g[C]"], Of("y ~ g", Small).Names);
        Assert.Equal<string>(["factor(k)[-1]", "factor(k)[2]", "factor(k)[10]"], Of("y ~ 0 + factor(k)", "y,k|0,10|1,2.0|1,-1|0,2").Names);
        Assert.Equal<string>(["(Intercept)", "factor(x%/%3)[1]", "factor(x%/%3)[2]"], Of("y ~ factor(x %/% 3)", Small).Names);
    }

    [Fact]
    public void The_reference_level_can_be_chosen_in_the_options_or_the_formula()
    {
        Model model = Of("y ~ g + factor(n)", Small, new() { ReferenceLevels = new Dictionary<string, string> { ["g"] = "C", ["n"] = "4.0" } });
        Assert.Equal<string>(["(Intercept)", "g[a]", "g[b]", "factor(n)[2]", "factor(n)[3]", "factor(n)[5]"], model.Names);
        Assert.Equal([0, 1, 0, 1, 0, 0], Columns(model)[1]);
        Assert.Equal(Columns(model)[..3], Columns(Of("y ~ relevel(g, \"C\")", Small)));
    }

    [Fact]
    public void A_reference_level_that_cannot_apply_is_refused()
    {
        Refused(() => Of("y ~ relevel(g, \"c\")", Small), "no level \"c\"", "Did you mean \"C\"?");
        Refused(() => Of("y ~ g + x", Small, new() { ReferenceLevels = new Dictionary<string, string> { ["x"] = "1" } }), "\"x\"", "not a category");
    }

    [Fact]
    public void A_dot_leaves_out_the_response_and_the_columns_of_the_options()
    {
        Assert.Equal<string>(["(Intercept)", "x"], Of("y ~ .", Small, new() { Weights = "w", Trials = "n", Cluster = "g" }).Names);
        Assert.Equal<string>(["(Intercept)", "w", "n"], Of("I(y * x > 2) ~ . - g", Small).Names);
    }

    [Fact]
    public void Only_the_columns_in_use_drop_rows_and_a_dropped_rows_level_vanishes()
    {
        Model model = Of("y ~ . - note", "y,x,g,note|0,1,b,|1,,a,7|NA,3,z,7|1,4,c,oops|0,5,,7|1,6,b,");
        Assert.Equal<string>(["(Intercept)", "x", "g[c]"], model.Names);
        Assert.Equal([1, 4, 6], Columns(model)[1]);
        Assert.Equal((3, 3), (model.Rows, model.DroppedRows));
        Assert.Contains("3 of 6 rows", Assert.Single(model.Warnings, warning => warning.Code == "dropped-rows").Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_row_of_weight_zero_is_no_row_in_any_figure()
    {
        const string Rows = "y,x,g,w,k|no,1,b,1,1|yes,2,a,2,2|yes,3,b,1,3|no,4,a,3,1|yes,5,b,1,2|no,6,b,1,3|yes,7,a,1,4";
        string Figures(string text)
        {
            Fit fit = Of("y ~ log(x) + g", text, new() { Weights = "w", Cluster = "k" }).Fit(new() { StandardErrors = StandardErrors.Clustered });
            return $"{fit} {fit.Model.DroppedRows} {string.Join(' ', fit.Effects())}";
        }

        Assert.Equal(Figures(Rows), Figures(Rows + "|yes,-1,A,0,0|no,,b,0,9"));
    }

    [Fact]
    public void Weights_equal_repeated_rows_and_trials_equal_their_single_trials()
    {
        var random = new Random(3);
        var groups = Enumerable.Range(0, 60).Select(i => new { X = random.NextDouble(), G = $"g{i % 3}", N = i % 5, S = random.Next((i % 5) + 1), Y = i % 2 }).ToArray();
        static void Same(Model expected, Model actual)
        {
            foreach ((Coefficient a, Coefficient b) in expected.Fit().Coefficients.Zip(actual.Fit().Coefficients))
            {
                Close(a.Estimate, b.Estimate, 1e-6, a.StdError);
                Close(a.StdError, b.StdError, 1e-6);
            }
        }

        Same(
            Glm.FromFormula("Y ~ X * G", groups.SelectMany(row => Enumerable.Repeat(row, row.N)), Family.Probit),
            Glm.FromFormula("Y ~ X * G", groups, Family.Probit, new() { Weights = "N" }));
        Same(
            Glm.FromFormula("Y ~ X * G", groups.SelectMany(row => Enumerable.Range(0, row.N).Select(k => new { row.X, row.G, Y = k < row.S })), Family.CLogLog),
            Glm.FromFormula("S ~ X * G", groups, Family.CLogLog, new() { Trials = "N" }));
    }

    [Theory]
    [InlineData("y", "dead|alive|dead", "dead", 2)]
    [InlineData("y", "YES|no|yes", "yes", 2)]
    [InlineData("y", "TRUE|FALSE|FALSE", "TRUE", 1)]
    [InlineData("y", "no|no|no", "yes", 0)]
    [InlineData("y", "yes|yes|yes", "yes", 3)]
    [InlineData("y", "0|1|0", null, 1)]
    [InlineData("factor(y)", "1|2|2", "2", 2)]
    [InlineData("relevel(y, \"dead\")", "dead|alive|dead", "alive", 1)]
    [InlineData("y == \"b\"", "a|b|c", "TRUE", 1)]
    [InlineData("I(y != \"yes\")", "YES|no|Yes", "TRUE", 1)]
    public void The_second_level_of_a_response_is_the_success(string response, string cells, string? success, int successes)
    {
        Model model = Of($"{response} ~ 1", "y|" + cells);
        Assert.Equal(success, model.SuccessLevel);

        // A logit's score at zero is the successes less half the rows.
        Close(successes - 1.5, model.Score([0])[0], 1e-12);
    }

    [Theory]
    [InlineData("y ~ agee", "y,age|0,1", "d.csv", "\"agee\"", "Did you mean \"age\"?")]
    [InlineData("y ~ . - agee", "y,age|0,1", "d.csv", "\"agee\"", "Did you mean \"age\"?")]
    [InlineData("y ~ x", "y,x|0,1|1,4.4o|1,2", "d.csv, line 3", "x is \"4.4o\"", "factor(x)")]
    [InlineData("y ~ log(x)", "y,x|0,|0,1|1,0", "d.csv, line 4", "x is \"0\"", "above zero")]
    [InlineData("y ~ I(sqrt(x) > 1)", "y,x|0,1|1,-4", "d.csv, line 3", "x is \"-4\"", "I(sqrt(x) > 1)")]
    [InlineData("y ~ offset(log(x))", "y,x|0,1|1,-4", "d.csv, line 3", "x is \"-4\"", "log(x)")]
    [InlineData("y ~ x:z", "y,x,z|0,1,1|1,1e200,1e200", "d.csv, line 3", "x:z", "not a finite number")]
    [InlineData("y ~ log(g)", "y,g|0,a|1,b", "d.csv, line 2", "g is \"a\"", "not a number")]
    [InlineData("y ~ x", "y,x|0,1|,1|2,2", "d.csv, line 4", "y is 2", "0 or 1")]
    [InlineData("y ~ x", "y,x|a,1|b,2|B,3", "d.csv", "3 levels", "letter case")]
    [InlineData("y ~ x", "y,x|a,1|a,2", "d.csv", "only the level \"a\"", "I(y == \"a\")")]
    [InlineData("y ~ g", "y,g|0,a|1,a|,b", "d.csv", "g is \"a\" in every row", "two levels")]
    [InlineData("y ~ x", "y,x|0,|1,", "d.csv", "no row is left", "x in 2")]
    public void Bad_data_are_refused_with_their_place(string formula, string text, string place, string value, string advice) =>
        Refused(() => Of(formula, text), place, value, advice);

    [Fact]
    public void Bad_weights_and_trials_are_refused_with_their_place()
    {
        Refused(() => Of("y ~ 1", "y,w|0,0|1,-2", new() { Weights = "w" }), "line 3", "w is -2");
        Refused(() => Of("y ~ 1", "y,w|0,0|1,0", new() { Weights = "w" }), "weight of zero");
        Refused(() => Of("y ~ 1", "y,n|0,2|3,2", new() { Trials = "n" }), "line 3", "y is 3 and n is 2");
        Refused(() => Of("y ~ 1", "y,n|0,2|1,0", new() { Trials = "n" }), "line 3", "y is 1 and n is 0");
        Refused(() => Of("y ~ 1", "y,n|0,2|1,2.5", new() { Trials = "n" }), "line 3", "n is 2.5");
        Refused(() => Glm.FromFormula("y ~ 1", Csv("y,x|1,1|0.5,1"), Family.Poisson), "line 3", "y is 0.5");
        Refused(() => Glm.FromFormula("factor(y) ~ 1", Csv(Small), Family.Poisson), "needs numbers");
    }

    [Theory]
    [InlineData("y ~ g", "level-case")]
    [InlineData("y ~ x + x^2", "idle-power")]
    public void What_is_probably_a_slip_gets_a_warning(string formula, string code) =>
        Assert.Equal(code, Assert.Single(Of(formula, "y,x,g|0,1,red|1,2,Red|1,3,blue").Warnings).Code);

    [Fact]
    public void Too_many_levels_or_coefficients_are_refused()
    {
        int[] ids = [.. Enumerable.Range(0, 20_000)];
        Table table = Table.FromColumns(("y", ids.Select(i => i % 2)), ("id", ids), ("a", ids.Select(i => $"a{i % 3_000}")), ("b", ids.Select(i => $"b{i % 100}")));
        Refused(() => Glm.FromFormula("y ~ factor(id)", table, Family.Logit), "id", "5,000");
        Refused(() => Glm.FromFormula("y ~ factor(id + 1)", table, Family.Logit), "factor(id + 1)", "5,000");
        Refused(() => Glm.FromFormula("y ~ a", table, Family.Logit), "2,000 coefficients", "a needs 2,999");
        Refused(() => Glm.FromFormula("y ~ b:factor(id %% 99)", table, Family.Logit), "2,000 coefficients", "needs 9,900");
    }

    [Theory]
    [InlineData(Storage.Memory)]
    [InlineData(Storage.Disk)]
    public void Many_chunks_with_dropped_rows_and_a_wide_category_give_the_columns_built_by_hand(Storage storage)
    {
        // The second chunk is dropped whole.
        var rows = Enumerable.Range(0, 20_000)
            .Select(i => new { Y = i % 2, X = i % 7 == 0 || i / Chunk.MaxRows == 1 ? (double?)null : i, G = $"g{i * 31 % 17:00}" }).ToArray();
        Model model = Glm.FromFormula("Y ~ X + X:G", rows, Family.Logit, new() { Storage = storage });
        var kept = rows.Where(row => row.X is not null).ToArray();
        double[][] columns = Columns(model);

        Assert.Equal(new Kernels.IndicatorRun(2, 16), Assert.Single(model.Design.Layout.Runs));
        Assert.Equal(rows.Length - kept.Length, model.DroppedRows);
        Assert.Equal(kept.Select(row => row.X!.Value).ToArray(), columns[1]);
        Assert.All(Enumerable.Range(1, 16), level => Assert.Equal(kept.Select(row => row.G == $"g{level:00}" ? row.X!.Value : 0).ToArray(), columns[level + 1]));
    }

    private static Model Of(string formula, string text, FormulaOptions? options = null) => Glm.FromFormula(formula, Csv(text), Family.Logit, options);
}
