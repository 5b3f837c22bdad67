using System.Reactive.Linq;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ProbitFunctional.Distributed.Tests;

[Collection(nameof(Clusters))]
public sealed class FitTests(Clusters clusters)
{
    [SkippableTheory]
    [InlineData("y ~ x + z + g", "--effects --tests --at x=-1,9 --at g=a,only")]
    [InlineData("y ~ x * g + time + share + flag", "--family logit --se cluster:id --effects")]
    [InlineData("y ~ x + z", "--family cloglog --se hc3 --weights w --method newton")]
    [InlineData("y ~ x + z", "--se hc1 --method irls")]
    [InlineData("y ~ x + z", "--intervals profile --method fisher")]
    [InlineData("y ~ log(dose) + g", "--trials n --doses 0.5,0.9 --quasi")]
    [InlineData("I(y / 2) ~ x", "--sampling-weights w --quasi")]
    [InlineData("I(y / n) ~ x", "--weights n")]
    [InlineData("y ~ x + rare", "--effects")]
    [InlineData("y ~ x + rare", "--firth --tests")]
    [InlineData("y ~ x + z + I(x + z) + id", "--reference id=k7")]
    [InlineData("y ~ ns(x, 4, Boundary.knots = c(-2, 2)) + poly(z, 3) + scale(time) + cut(dose, 3) + I(amount - mean(amount))", "--weights w --effects")]
    [InlineData("y ~ I(x > 0) + I(x > 1) + factor(n %/% 2) + I(g %in% c('b', 'absent')) + sqrt(w) + I(time %/% 7)", "--effects")]
    [InlineData("count ~ x + g + offset(log(n))", "--family poisson --effects")]
    [InlineData("count ~ x + g", "--family negative-binomial --effects --tests")]
    [InlineData("amount ~ x + time", "--family gaussian --se hc3")]
    [InlineData("amount ~ x + z", "--family gamma --link inverse --effects")]
    [InlineData("count ~ x + z", "--family tweedie:1.5 --se cluster:g")]
    [InlineData("grade ~ x + g", "--family ordered-probit --effects --tests")]
    [InlineData("grade ~ x + z", "--family ordered-logit --se cluster:id")]
    [InlineData("g ~ x + z", "--family multinomial --at x=0,1")]
    public void One_two_and_three_workers_give_the_same_fit_which_is_that_of_one_process(string formula, string options)
    {
        Ran[] runs = [.. Enumerable.Range(0, 4).Select(workers => clusters.Run(workers, "fit", clusters.Survey, formula, options, "--json"))];

        Assert.True(runs[0].Code is ExitCode.Trusted or ExitCode.Untrusted, runs[0].Error);
        Assert.Equal((runs[0].Code, runs[0].Error), (runs[1].Code, runs[1].Error));
        Agreement.Holds(runs[0].Json, runs[1].Json);
        Assert.All(runs[2..], run => Assert.Equal(runs[1], run));
    }

    [SkippableFact]
    public void A_saturated_model_has_the_closed_form_though_each_level_is_in_one_part()
    {
        Ran fit = clusters.Run(2, "fit", clusters.Write("y,g|1,b|0,b|0,b", "g,y|a,1|a,1|a,1|a,0"), "y ~ g", "--family logit --json");

        Assert.Equal([Math.Log(3), Math.Log(0.5 / 3)], fit.Column("coefficients", "estimate"), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [SkippableFact]
    public void The_report_and_the_saved_model_are_those_of_one_process()
    {
        string[] Files(int workers)
        {
            string[] paths = [clusters.Files.PathOf($"{workers}.html"), clusters.Files.PathOf($"{workers}.json")];
            Assert.Equal(ExitCode.Trusted, clusters.Run(workers, "fit", clusters.Survey, "y ~ ns(x, 3) * flag + z", "", "--report", paths[0], "--save", paths[1]).Code);
            return Array.ConvertAll(paths, File.ReadAllText);
        }

        static JsonElement[] Plots(string page) =>
            [.. Regex.Matches(page, "<script[^>]*application/json[^>]*>(.*?)</script>", RegexOptions.Singleline).Select(data => JsonElement.Parse(data.Groups[1].Value))];
        (string[] local, string[] found) = (Files(0), Files(2));

        Agreement.Holds(JsonElement.Parse(local[1]), JsonElement.Parse(found[1]));
        Assert.NotEmpty(Plots(local[0]));
        Assert.All(Plots(local[0]).Zip(Plots(found[0])), pair => Agreement.Holds(pair.First, pair.Second));
    }

    [SkippableFact]
    public async Task Two_fits_share_the_workers_and_each_streams_to_its_own_rule()
    {
        Task<double[]> Stream(Table table, string formula) =>
            Task.Run(async () => await Glm.FromFormula(formula, table, Family.Probit).Iterations(Method.Fisher, Stop.After(3)).Select(state => state.LogLikelihood).ToArray());
        string[] formulas = ["y ~ x", "y ~ z + g"];

        double[][] found = await Task.WhenAll(formulas.Select(formula => Stream(clusters.Of(3).Read("survey"), formula)));

        double[][] local = await Task.WhenAll(formulas.Select(formula => Stream(Table.Read(clusters.Survey), formula)));
        Assert.Equal(8, found.Sum(states => states.Length));
        Assert.Equal(local.SelectMany(states => states), found.SelectMany(states => states), (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [SkippableFact]
    public void What_needs_each_row_or_the_users_code_is_refused_by_name()
    {
        Table table = clusters.Of(1).Read("survey");
        Fit fit = Glm.FromFormula("y ~ x", table, Family.Probit).Fit();
        ResponseFamily own = ResponseFamily.Binomial(Link.Create("mine", Math.Log, Math.Exp, Math.Exp, Math.Exp));

        Assert.Contains("predictions", Assert.Throws<NotSupportedException>(() => fit.Predict(table).First()).Message, StringComparison.Ordinal);
        Assert.Throws<NotSupportedException>(() => fit.Evaluate(table));
        Assert.Throws<NotSupportedException>(() => fit.FittedValues());
        Assert.Contains("your own code", Assert.Throws<BadInputException>(() => Glm.FromFormula("y ~ x", table, own)).Message, StringComparison.Ordinal);
        Assert.Single(fit.Predict(Table.FromColumns(("x", new double[1]))));
    }
}
