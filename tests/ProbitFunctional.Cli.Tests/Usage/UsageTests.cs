namespace ProbitFunctional.Cli.Tests.Usage;

public sealed class UsageTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("--help", "probit sample anes96.csv")]
    [InlineData("fit --help", "probit fit anes96.csv")]
    [InlineData("sample -h", "--until-ess")]
    [InlineData("predict --help", "probit predict vote.json")]
    public void Help_has_examples_and_the_exit_codes(string line, string mention)
    {
        Outcome help = session.Run(line.Split(' '));
        Assert.Equal((ExitCode.Trusted, ""), (help.Code, help.Error));
        Assert.All([mention, "Examples:", "Exit codes:"], part => Assert.Contains(part, help.Output, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "fit, sample, predict")]
    [InlineData("smaple", "Did you mean \"sample\"?")]
    [InlineData("fit", "DATA is missing")]
    [InlineData("fit d.csv", "--formula is missing")]
    [InlineData("fit d.csv --formla y~x", "Did you mean --formula?")]
    [InlineData("fit d.csv --formula y ~ x", "Put quotes around")]
    [InlineData("fit d.csv --formula y~x --save --json", "--save needs a value")]
    [InlineData("fit d.csv --formula y~x --family beta", "probit, logit, cloglog, poisson, negative-binomial")]
    [InlineData("fit d.csv --formula y~x --tolerance 0", "above 0")]
    [InlineData("fit d.csv --formula y~x --level 95", "between 0 and 1")]
    [InlineData("fit d.csv --formula y~x --firth --method newton", "--firth")]
    [InlineData("fit d.csv --formula y~x --family poisson --trials n", "offset")]
    [InlineData("fit d.csv --formula y~x+", "character 5")]
    [InlineData("fit d.csv --formula y~x", "\"d.csv\" does not exist")]
    public void A_wrong_command_line_is_refused_with_what_to_do(string line, string mention) =>
        session.Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).IsRefusal(mention);

    [Theory]
    [InlineData("vote ~ icnome", "", "Did you mean \"income\"?")]
    [InlineData("vote ~ age", "--weights popl", "Did you mean \"popul\"?")]
    [InlineData("vote ~ age", "--start 1,2,3", "2 coefficients")]
    [InlineData("age ~ vote", "", "line 2: age is 36")]
    public void What_does_not_suit_the_data_is_refused(string formula, string options, string mention) =>
        session.Model("fit", Session.Anes, formula, options).IsRefusal(mention);

    [Fact]
    public void A_refusal_comes_with_the_guess_that_may_have_caused_it()
    {
        session.Input = "y,x|0,1|1,2|Total,3";
        session.Model("fit", "-", "y ~ x").IsRefusal("not a number", "Warning: standard input, line 4: the last row");
    }

    [Fact]
    public void A_marker_whose_comma_may_be_a_decimal_mark_is_refused()
    {
        session.Input = "y;x|0;1,5|1;-99,9|1;9|0;3|1;2|0;98";
        session.Model("fit", "-", "y ~ x", "--missing -99,9").IsRefusal("Write --missing -99.9");
        Assert.Equal(4, session.Model("fit", "-", "y ~ x", "--missing 98,-99.9 --json").Number("rows"));
    }

    [Theory]
    [InlineData("y ~ id", "5,000 different values")]
    [InlineData("y ~ factor(k %% 3000)", "2,000 coefficients")]
    public void A_model_past_a_limit_is_refused(string formula, string limit)
    {
        session.Input = "y,id,k" + string.Concat(Enumerable.Range(0, 6_000).Select(i => $"|{i % 2},u{i},{i}"));
        session.Model("fit", "-", formula).IsRefusal(limit);
    }
}
