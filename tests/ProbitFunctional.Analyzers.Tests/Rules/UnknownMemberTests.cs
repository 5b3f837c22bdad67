namespace ProbitFunctional.Analyzers.Tests;

public sealed class UnknownMemberTests
{
    private static readonly RuleCheck Check = new(new UnknownMember(), new UnknownMemberFix());

    [Theory]
    [InlineData("""Glm.FromFormula("Vote ~ [|Agee|] + Income", voters, Family.Probit);""")]
    [InlineData("""Glm.FromFormula("[|vote|] ~ log([|age|])", voters.Where(v => v.Age > 0), Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Vote ~ . - [|`the id`|]", voters, Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Vote ~ [|Income|]", voters.Select(v => new { v.Vote, v.Age }), Family.Probit);""")]
    [InlineData("""var rows = Table.FromRows(voters); Glm.FromFormula("Vote ~ [|Educ|]", rows, Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Y ~ [|A|] + [|B|] + [|C|]", new R[0], Family.Probit); class R { public int Y; internal int A; public static int B; public int C { set { } } }""")]
    [InlineData("""Glm.FromFormula("Vote ~ Age", voters, 0, new() { Weights = "[|Count|]", Trials = "Income", Cluster = "[|age|]" });""")]
    [InlineData("""var o = new FormulaOptions { Trials = "[|N|]" }; Glm.FromFormula(args[0], Table.FromRows(voters), 0, o);""")]
    [InlineData("""Glm.FromFormula("Vote ~ Age", voters, 0, new FormulaOptions() with { Weights = "[|W|]" });""")]
    public Task A_name_that_the_rows_lack_is_marked(string code) => Check.Marks(code);

    [Theory]
    [InlineData("""Glm.FromFormula("Vote ~ Age * factor(Income) + I(Age^2) + I(Age == 'old') + I(`Income` > 0 & TRUE)", voters, Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Vote ~ .", voters, Family.Probit);""")]
    [InlineData("""Glm.FromFormula("vote ~ anything", table, Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Y ~ Age + X", new R[0], Family.Probit); record R(int Y) : Voter(0, 0, 0) { public double X; }""")]
    [InlineData("""Glm.FromFormula("Y ~ X", new IB[0], Family.Probit); interface IA { int Y { get; } } interface IB : IA { int X { get; } }""")]
    [InlineData("""Glm.FromFormula("Item1 ~ Item2", voters.Select(v => (v.Vote, v.Age)), Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Y ~ `a\u0302ge`", new[] { new { Y = 1, âge = 2 } }, Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Y ~ class", new[] { new { Y = 1, @class = 2 } }, Family.Probit);""")]
    [InlineData("""Model Make<T>(T[] rows) => Glm.FromFormula("y ~ x", rows, Family.Probit);""")]
    [InlineData("""Model Make<T>(T[] rows) where T : Voter => Glm.FromFormula("Vote ~ More", rows, Family.Probit);""")]
    [InlineData("""Glm.FromFormula("y ~ x", new object[0], Family.Probit);""")]
    [InlineData("""Glm.FromFormula("y ~ x", new List<Dictionary<string, double>>(), Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Vote ~ " + args[0], voters, Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Vote ~ Agee +", voters, Family.Probit);""")]
    [InlineData("""Assert.Throws<BadInputException>(() => Glm.FromFormula("Vote ~ Agee", voters, Family.Probit));""")]
    [InlineData("""Glm.FromFormula("Vote ~ Age", voters, 0, new() { Weights = nameof(Voter.Income), Trials = args[0], Cluster = null });""")]
    [InlineData("""Glm.FromFormula("y ~ x", table, 0, new() { Weights = "w" });""")]
    public Task A_name_that_the_rows_have_or_may_have_is_left_alone(string code) => Check.Marks(code);

    [Theory]
    [InlineData("""Glm.FromFormula("Vote ~ [|age|]", voters, 0);""", "'Voter' has no public property or field 'age'. Did you mean 'Age'?")]
    [InlineData(
        """Glm.FromFormula("Vote ~ [|Religion|]", voters, 0);""",
        "'Voter' has no public property or field 'Religion'. It has Vote, Age, Income.")]
    [InlineData(
        """Glm.FromFormula("Item1 ~ [|x|]", new[] { (y: 1, x: 2) }, 0);""",
        "'(int y, int x)' has no public property or field 'x'. The names of a tuple's elements do not exist at run time, so use a record.")]
    public async Task The_message_says_what_to_write(string code, string message) =>
        Assert.Equal(message, Assert.Single(await Check.Marks(code)).Text());

    [Theory]
    [InlineData("""Glm.FromFormula("y ~ x", new List<Missing>(), Family.Probit);""")]
    [InlineData("""Glm.FromFormula("Y ~ X", new R[0], Family.Probit); class R : Missing { public int Y; }""")]
    [InlineData("""Glm.FromFormula("Vote ~ Ag", , Family.Probit);""")]
    public Task Half_typed_code_gets_no_warning(string code) => Check.IgnoresBroken(code);

    [Fact]
    public Task No_stage_of_typing_crashes_the_rule() =>
        Check.SurvivesTyping("""Glm.FromFormula("Vote ~ Agee", Table.FromRows<Voter>(voters), Family.Probit);""");

    [Theory]
    [InlineData("""Glm.FromFormula("Vote ~ log(income) + Age", voters, 0);""", """Glm.FromFormula("Vote ~ log(Income) + Age", voters, 0);""")]
    [InlineData("""Glm.FromFormula("Vote ~ " + @"`Aeg`", voters, 0);""", """Glm.FromFormula("Vote ~ " + @"Age", voters, 0);""")]
    [InlineData("""Glm.FromFormula("Vote ~ Religion", voters, 0);""", null)]
    [InlineData("""Glm.FromFormula(T.F, voters, 0); class T { public const string F = "Vote ~ Aeg"; }""", null)]
    [InlineData("""Glm.FromFormula("Vote ~ 1", voters, 0, new() { Weights = "age" });""", """Glm.FromFormula("Vote ~ 1", voters, 0, new() { Weights = "Age" });""")]
    public async Task The_fix_offers_the_nearest_name(string code, string? expected) =>
        Assert.Equal(expected, await Check.Fixed(code));

    [Fact]
    public void The_names_of_a_tuple_are_indeed_unknown_at_run_time() => Assert.Contains(
        "no column",
        Assert.Throws<BadInputException>(() => Glm.FromFormula("y ~ x", [(y: 1, x: 2), (y: 0, x: 3)], Family.Probit)).Message,
        StringComparison.Ordinal);
}
