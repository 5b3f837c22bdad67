namespace ProbitFunctional.Cli.Tests.Results;

public sealed class AnswerTests : IDisposable
{
    private readonly Session session = new() { Input = "k,n,x,g|2,10,1,\"a, b\"|8,10,3,\"a, b\"|4,10,1,c|5,10,3,c" };

    public void Dispose() => session.Dispose();

    [Fact]
    public void Margins_and_doses_of_a_saturated_model_are_its_shares_and_their_midpoint()
    {
        Outcome fit = session.Model("fit", "-", "k ~ x * g", "--trials n --doses 0.5 --at x=1,3 --json", "--at", "g=c, \"a, b\"");

        Assert.Equal([0.4, 0.5, 0.2, 0.8], fit.Column("margins", "estimate").Select(value => Math.Round(value, 6)));
        Assert.Equal([3, 2], fit.Column("doses", "estimate").Select(value => Math.Round(value, 5)));
        Assert.Equal([true, false], fit.Column("doses", "upper").Select(double.IsNaN));
        Assert.Contains("unbounded-dose", fit.Warnings);
    }

    [Fact]
    public void A_list_of_levels_with_one_left_out_is_refused()
    {
        Outcome fit = session.Model("fit", "-", "g ~ x", "--family multinomial --levels c,,d");

        Assert.Contains("it must be levels between commas", fit.Error);
    }

    [Fact]
    public void A_posterior_has_them_too()
    {
        // With a flat prior on the log odds, two successes in ten give Beta(2, 8).
        Outcome sample = session.Model("sample", "-", "k ~ x * g", "--family logit --prior flat --seed 1 --trials n --doses 0.5 --at x=1 --json", "--at", "g=\"a, b\"");

        Assert.Equal(0.2, sample.Column("margins", "mean")[0], 0.01);
        Assert.Equal(2, sample.Column("doses", "median")[0], 0.05);
    }

    [Theory]
    [InlineData("--at x", "COLUMN=V1,V2")]
    [InlineData("--at x=1,,2", "COLUMN=V1,V2")]
    [InlineData("--at x=1 --at x=2", "--at names \"x\" twice")]
    [InlineData("--doses 50", "between 0 and 1")]
    [InlineData("--doses 0.5 --family poisson", "ask for margins with --at")]
    public void A_question_that_has_no_answer_is_refused_before_the_fit(string options, string mention) =>
        session.Model("fit", "-", "k ~ x", options.Contains("poisson", StringComparison.Ordinal) ? options : $"--trials n {options}").IsRefusal(mention);
}
