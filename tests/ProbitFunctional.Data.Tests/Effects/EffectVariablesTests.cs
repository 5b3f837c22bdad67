using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class EffectVariablesTests
{
    // The shares of successes are 0.1, 0.6 and 0.9.
    private static readonly Table Bands = Csv("k,n,age,g,x|1,10,20,a,0|2,20,25,a,1|6,10,30,b,4|24,40,49,b,0|9,10,50,c,1|27,30,70,c,9");

    private static Coefficient[] Effects(string terms) => [.. Glm.FromFormula($"k ~ {terms}", Bands, Family.Logit, new() { Trials = "n" }).Fit().Effects()];

    [Theory]
    [InlineData("I(age >= 30 & age < 50) + I(age >= 50)", "I(age >= 30 & age < 50)[TRUE]", "I(age >= 50)[TRUE]")]
    [InlineData("I(age >= 30) + I(age >= 50)", "age[30 to 49]", "age[50 to 70]")]
    [InlineData("I(1 * (age >= 30)) * ifelse(age < 50, 2, 3)", "age[30 to 49]", "age[50 to 70]")]
    [InlineData("cut(age, c(0, 29, 49, Inf))", "cut(age, c(0, 29, 49, Inf))[(29,49]]", "cut(age, c(0, 29, 49, Inf))[(49,Inf]]")]
    [InlineData("I(g == 'b') + I(g == 'c')", "g[b]", "g[c]")]
    [InlineData("I(1 * (g != 'b')) + I(g %in% c('b', 'c'))", "g[b]", "g[c]")]
    [InlineData("I(g == 'c') + g", "g[b]", "g[c]")]
    public void Comparisons_on_one_column_are_the_levels_of_one_variable(string terms, string second, string third)
    {
        Coefficient[] effects = Effects(terms);
        Assert.Equal([second, third], effects.Select(effect => effect.Name));
        Close(0.5, effects[0].Estimate, 1e-6);
        Close(0.8, effects[1].Estimate, 1e-6);
        Close(Math.Sqrt((0.1 * 0.9 / 30) + (0.6 * 0.4 / 50)), effects[0].StdError, 1e-6);
    }

    [Fact]
    public void Comparisons_of_two_columns_that_exclude_each_other_are_never_both_set()
    {
        Table table = Csv("k,n,a,b|1,10,1,1|6,10,1,2|9,10,2,1");
        var effects = Glm.FromFormula("k ~ I(a < b) + I(a > b)", table, Family.Probit, new() { Trials = "n" }).Fit().Effects();
        Assert.Equal([0.5, 0.8], effects.Select(effect => Math.Round(effect.Estimate, 6)));
    }

    [Theory]
    [InlineData("I(age >= 50)")]
    [InlineData("I(1 * (age >= 50))")]
    [InlineData("ifelse(age >= 50, 7, 2)")]
    public void A_lone_comparison_has_one_effect_however_it_is_written(string terms)
    {
        Coefficient effect = Assert.Single(Effects(terms));
        Assert.Equal("I(age >= 50)[TRUE]", effect.Name);
        Close(0.9 - (33.0 / 80), effect.Estimate, 1e-6);
    }

    [Theory]
    [InlineData("age + I(age >= 50)", "effect-omits-jump")]
    [InlineData("ifelse(age > 25, log(age), 0)", "effect-omits-jump")]
    [InlineData("age + I((age > 40) * (age - 40))", null)]
    public void A_derivative_says_when_it_leaves_out_a_jump(string terms, string? code) => Assert.Equal(code, Assert.Single(Effects(terms)).Warning?.Code);

    [Fact]
    public void An_effect_that_is_not_finite_names_its_term_and_its_first_line_and_the_others_stand()
    {
        Model model = Glm.FromFormula("k ~ sqrt(x) + age", Bands, Family.Logit, new() { Trials = "n" });
        var effects = model.Fit().Effects();
        var draws = model.WithPrior(Prior.Normal(0, 5)).TrySample(1, new() { Draws = 50, BurnIn = 50 }).Effects();
        Assert.True(double.IsNaN(effects[0].Estimate) && double.IsNaN(draws[0].Mean));
        Assert.All([effects[0].Warning, draws[0].Warning], warning => Assert.Contains("sqrt(x) has no finite derivative where x is 0 (d.csv, line 2)", warning?.Message, StringComparison.Ordinal));
        Assert.True(effects[1] is { Estimate: > 0, Warning: null } && draws[1] is { Mean: > 0, Warning: null });
    }

    [Fact]
    public void Grouped_and_expanded_rows_give_the_same_effects_and_margins()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var groups = Subject.Many(30, seed).Select(row => (row, N: random.Next(1, 40))).Select(g => new { g.row.X, g.row.G, g.row.W, g.N, K = random.Next(g.N + 1) }).ToArray();
            var singles = groups.SelectMany(g => Enumerable.Range(0, g.N * g.W).Select(i => new { g.X, g.G, Y = i % g.N < g.K ? 1 : 0 }));
            var family = (Family)(seed % 3);
            string terms = new[] { "X + G", "G * log(X)", "I(X > 1) + I(X > 2) + G", "poly(X, 2) * G" }[seed % 4];
            Model[] grouped =
            [
                Glm.FromFormula($"K ~ {terms}", groups, family, new() { Trials = "N", Weights = "W" }),
                Glm.FromFormula($"cbind(K, N - K) ~ {terms}", groups, family, new() { Weights = "W" }),
                Glm.FromFormula($"P ~ {terms}", groups.Select(g => new { g.X, g.G, P = (double)g.K / g.N, T = g.N * g.W }), family, new() { Weights = "T" }),
            ];
            Assert.All(grouped, model => AssertSame(Glm.FromFormula($"Y ~ {terms}", singles, family), model, [new("X", 1.5)]));
        }
    }

    [Fact]
    public void Arrays_count_their_trials_too()
    {
        double[][] x = [[1], [2], [4]];
        Model grouped = Glm.Create(Family.Probit, x, [1, 20, 3], new() { Trials = [10, 50, 4], Names = ["x"] });
        AssertSame(Glm.Create(Family.Probit, [.. x, .. x], [1, 1, 1, 0, 0, 0], new() { Weights = [1, 20, 3, 9, 30, 1], Names = ["x"] }), grouped, [new("x", 3)]);
    }

    [Theory]
    [InlineData("X + I(X^2) + I(X^3) + Z", "poly(X, 3) + scale(Z)")]
    [InlineData("X", "I(X * mean(Z))")]
    [InlineData("G * X", "0 + G + G:I(X - mean(X))")]
    [InlineData("G + X + G:X", "I(1 * (G == 'b')) * X + ifelse(G %in% c('b', 'c'), X, 0) + I(G == 'c')")]
    [InlineData("X + pmax(X - 1.2, 0)", "pmin(X, 1.2) + I((X > 1.2) * (X - 1.2))")]
    [InlineData("cut(X, c(0, 1, 2, 3)) * Z", "(I(X > 1) + I(X > 2)) * Z")]
    [InlineData("factor(K) * X", "(I(K == 2) + I(K == 3)) * X")]
    [InlineData("factor(K) + X", "factor(K) + K + X")]
    [InlineData("G + ifelse(G == 'b', X > 1, 0)", "G + I(G == 'b' & X > 1)")]
    public void Two_codings_of_one_model_give_the_same_effects_and_margins(string first, string second)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            Subject[] rows = Subject.Many(400, seed);
            Model Of(string terms) => Glm.FromFormula($"Y ~ {terms}", rows, (Family)seed, new() { Weights = "W" });
            AssertSame(Of(first), Of(second), [new("X", 0.7, 2.1)]);
        }
    }

    private static void AssertSame(Model expected, Model actual, At[] at)
    {
        Coefficient[] Answers(Model model) => model.Fit() is var fit ? [.. fit.Effects(), .. fit.Margins(at)] : [];
        (Coefficient[] wanted, Coefficient[] found) = (Answers(expected), Answers(actual));
        Assert.Equal(wanted.Length, found.Length);
        Assert.All(wanted.Zip(found), pair =>
        {
            Close(pair.First.Estimate, pair.Second.Estimate, 1e-5, pair.First.StdError);
            Close(pair.First.StdError, pair.Second.StdError, 1e-5);
        });
    }
}
