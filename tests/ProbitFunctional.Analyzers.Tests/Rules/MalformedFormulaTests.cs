namespace ProbitFunctional.Analyzers.Tests;

public sealed class MalformedFormulaTests
{
    private static readonly RuleCheck Check = new(new MalformedFormula());

    [Theory]
    [InlineData("""Glm.FromFormula("y ~ a + [|*|] b", table, Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Vote ~ Age[|,|] Income", voters, Family.Probit);""")]
    [InlineData("""Glm.FromFormula(table: table, family: Family.Logit, formula: "y ~ [|(|]a + b");""")]
    [InlineData("""Formula.Parse("y ~ a +[|"|]);""")]
    [InlineData("""Formula.Parse("[|"|]);""")]
    [InlineData("""Formula.Parse("y ~ a [|other|]");""")]
    [InlineData("""Formula.Parse("y\t~ \u0061 + \x62 + I(c == \"d\") [|)|]");""")]
    [InlineData("""Formula.Parse("y ~ `\U0001F600` [|)|]");""")]
    [InlineData("""Formula.Parse(@"y ~ I(c == ""d"") [|)|]");""")]
    [InlineData("Formula.Parse(\"\"\"y ~ I(c == \"d\") [|)|]\"\"\");")]
    [InlineData("Formula.Parse(\"\"\"\n    y ~ a +\n      b [|)|]\n    \"\"\");")]
    [InlineData("""Formula.Parse("y ~ a + " + "b [|)|]");""")]
    [InlineData("""const string Text = "y ~ [|~|] a"; Formula.Parse(Text);""")]
    [InlineData("""var text = "y ~ [|~|] a"; Formula.Parse(text);""")]
    [InlineData("""Formula.Parse([|Texts.Bad|]); static class Texts { public const string Bad = "y ~"; }""")]
    [InlineData("""const string X = "a"; Formula.Parse([|$"y ~ {X} +"|]);""")]
    public Task The_character_at_fault_is_marked(string code) => Check.Marks(code);

    [Theory]
    [InlineData("""Formula.Parse("y ~ .");""")]
    [InlineData("""Formula.Parse("I(y > 0) ~ 0 + (a + b)^2 - a:b + factor(c) * log(d) + offset(log(`e f`))");""")]
    [InlineData("""Formula.Parse("y ~ " + "a");""")]
    [InlineData("""Formula.Parse("y ~ " + string.Join("+", args));""")]
    [InlineData("""Formula.Parse($"y ~ {args[0]}");""")]
    [InlineData("""var text = "y ~ "; text += "a"; Formula.Parse(text);""")]
    [InlineData("""var text = ""; Fill(out text); Formula.Parse(text); void Fill(out string s) => s = "y ~ a";""")]
    [InlineData("Formula.Parse(null);")]
    [InlineData("""Assert.Throws<BadInputException>(() => Formula.Parse("y ~"));""")]
    [InlineData("""Mine("y ~"); void Mine(string formula) { }""")]
    public Task A_formula_that_parses_or_is_not_known_is_left_alone(string code) => Check.Marks(code);

    [Theory]
    [InlineData("Formula.Parse();")]
    [InlineData("Formula.Parse(y ~ a);")]
    [InlineData("""Glm.FromFormula("y ~ ", );""")]
    [InlineData("""Formula.Parse("y ~ a + " + );""")]
    public Task Half_typed_code_gets_no_warning(string code) => Check.IgnoresBroken(code);

    [Fact]
    public Task No_stage_of_typing_crashes_the_rule() =>
        Check.SurvivesTyping("var a = \"y ~\\t\"; Formula.Parse(a); Formula.Parse(@\"y \" + \"\"\"~ +\"\"\");");

    [Theory]
    [InlineData("y ~ a[|,|] b")]
    [InlineData("y ~ a + [|y|]")]
    public async Task The_message_is_the_one_at_run_time(string marked)
    {
        string formula = string.Concat(marked.Where(c => c is not ('[' or '|' or ']')));
        string atRunTime = Assert.Throws<BadInputException>(() => Formula.Parse(formula)).Message.Split('\n')[0];
        Assert.Equal(atRunTime, Assert.Single(await Check.Marks($"Formula.Parse(\"{marked}\");")).Text());
    }
}
