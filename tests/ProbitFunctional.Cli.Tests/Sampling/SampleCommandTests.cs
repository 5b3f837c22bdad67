using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics;

namespace ProbitFunctional.Cli.Tests.Sampling;

public sealed class SampleCommandTests : IDisposable
{
    private readonly Session session = new() { Input = "y,x|3,0|5,0|4,0|9,1|12,1" };

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("auto")]
    [InlineData("random-walk")]
    [InlineData("single-site")]
    [InlineData("tailored")]
    [InlineData("hamiltonian")]
    [InlineData("scalable")]
    public void Each_sampler_finds_a_posterior_that_is_known_in_closed_form(string sampler)
    {
        // With a flat prior on their logarithms, the two rates are Gamma(12, 3) and Gamma(21, 2).
        Outcome sample = Sample($"--prior flat --sampler {sampler} --seed 1 --until-ess 1000 --effects --json");
        double first = SpecialFunctions.DiGamma(12) - Math.Log(3), second = SpecialFunctions.DiGamma(21) - Math.Log(2);

        Assert.Equal((ExitCode.Trusted, ""), (sample.Code, sample.Error));
        Assert.Equal(sampler == "auto" ? "tailored" : sampler, sample.Text("sampler"));
        Assert.Equal(first, sample.Column("coefficients", "mean")[0], 4.5 * sample.Column("coefficients", "mcse")[0]);
        Assert.Equal(second - first, sample.Column("coefficients", "mean")[1], 4.5 * sample.Column("coefficients", "mcse")[1]);
        Assert.All(sample.Column("coefficients", "essBulk"), ess => Assert.InRange(ess, 1000, 5_000));
        Assert.InRange(Assert.Single(sample.Column("effects", "mean")), sample.Column("effects", "lower")[0], sample.Column("effects", "upper")[0]);
    }

    [Fact]
    public void Leave_one_out_is_printed_and_in_the_JSON_and_needs_some_draws()
    {
        // A row is predicted by the negative binomial of the others in its group.
        double exact = new (int Y, int Others, double Rows)[] { (3, 9, 2), (5, 7, 2), (4, 8, 2), (9, 12, 1), (12, 9, 1) }
            .Sum(row => MathNet.Numerics.Distributions.NegativeBinomial.PMFLn(row.Others, row.Rows / (row.Rows + 1), row.Y));
        using var json = System.Text.Json.JsonDocument.Parse(Sample("--prior flat --seed 1 --loo --json").Output);

        Assert.Equal(exact, json.RootElement.GetProperty("loo").GetProperty("elpd").GetDouble(), 0.1);
        Assert.Contains("Leave-one-out: ELPD -1", Sample("--prior flat --seed 1 --loo").Output);
        Assert.Contains("no-loo", Sample("--seed 1 --draws 2 --loo --json").Warnings);
    }

    [Fact]
    public void The_default_prior_and_a_picked_seed_are_printed_and_the_seed_repeats_the_run()
    {
        Outcome first = Sample("--draws 50");
        string seed = Regex.Match(first.Error, @"--seed (\d+)").Groups[1].Value;

        Assert.Matches(@"(?s)Prior: weakly informative.* x ~ normal\(0, 5\)", first.Output);
        Assert.Equal(first.Output, Sample($"--draws 50 --seed {seed}").Output);
    }

    [Theory]
    [InlineData("normal:-1,2.5", "normal(-1, 2.5)")]
    [InlineData("Student-T:3,0,2", "student-t(3, 0, 2)")]
    public void The_options_reach_the_run(string prior, string description)
    {
        Outcome sample = Sample($"--prior {prior} --step 0.1,0.2 --chains 3 --draws 20 --burn-in 7 --thin 2 --seed -5 --level 0.5 --json");

        Assert.Equal((description, "random-walk"), (sample.Text("prior"), sample.Text("sampler")));
        Assert.Equal([3, 20, 7, 2, -5, 0.5], "chains draws burnIn thin seed level".Split(' ').Select(sample.Number));
        Assert.Equal((ExitCode.Untrusted, "not-converged"), (sample.Code, sample.Text("status")));
    }

    [Fact]
    public void A_draw_limit_that_comes_before_the_wanted_ESS_gets_a_warning()
    {
        Outcome sample = Sample("--prior flat --seed 1 --until-ess 100000 --draws 1000 --json");
        Assert.Equal((ExitCode.Trusted, 1000), (sample.Code, sample.Number("draws")));
        Assert.Contains("ended-early", sample.Warnings);
    }

    [Fact]
    public void The_draws_file_has_every_draw_in_full_under_names_that_are_no_formulas()
    {
        session.Input = "y,x,g|3,0,a|5,1,a|4,0,\"b,c\"|9,1,\"b,c\"";
        string path = session.PathOf("draws.csv");
        Outcome sample = session.Model("sample", "-", "y ~ x + g", "--family poisson --seed 2 --chains 2 --draws 3 --json --draws-out", path);
        string[] lines = File.ReadAllLines(path);

        Assert.Equal(".chain,.iteration,.draw,(Intercept),x,\"g[b,c]\"", lines[0]);
        Assert.Equal(["1,1,1", "1,2,2", "1,3,3", "2,1,4", "2,2,5", "2,3,6"], lines.Skip(1).Select(line => line[..5]));
        Assert.Equal(sample.Column("coefficients", "mean")[1], lines.Skip(1).Average(line => double.Parse(line.Split(',')[4], CultureInfo.InvariantCulture)), 1e-14);
    }

    [Fact]
    public void A_run_that_is_interrupted_prints_its_summary_and_leaves_an_earlier_file_whole()
    {
        // The seed is announced just before the chains start.
        using var interrupt = new CancellationTokenSource();
        (session.Interrupt, session.OnError) = (interrupt.Token, _ => interrupt.Cancel());
        string path = session.Write("draws.csv", "earlier");
        Outcome sample = Sample("--until-ess 1e9 --effects --json --draws-out", path);

        Assert.Equal((ExitCode.Untrusted, "cancellation"), (sample.Code, sample.Text("stoppedBy")));
        Assert.Equal("earlier", File.ReadAllText(path));
        Assert.Contains("is as it was", sample.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_screen_shows_a_bar_and_an_interrupted_run_that_has_mixed_is_trusted()
    {
        using var interrupt = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        (session.Interrupt, session.ShowsProgress) = (interrupt.Token, true);
        session.OnError = shown => interrupt.CancelAfter(Regex.IsMatch(shown, @"Sampling: ESS [\d,]{5,} of") ? 0 : 60_000);
        Outcome sample = Sample("--prior flat --seed 1 --until-ess 1e9 --json");

        Assert.Equal((ExitCode.Trusted, "cancellation"), (sample.Code, sample.Text("stoppedBy")));
        Assert.Matches("Sampling: ESS .* R-hat 1", sample.Error);
    }

    [Theory]
    [InlineData("--prior cauchy", "normal:MEAN,SD")]
    [InlineData("--prior normal:0,-1", "SD above 0")]
    [InlineData("--prior student-t:0,1", "DF,MEAN,SCALE")]
    [InlineData("--sampler tailored --step 1", "--step is for")]
    [InlineData("--step 1,2,3", "2 coefficients")]
    [InlineData("--chains 0", "--chains")]
    [InlineData("--draws 2000000000", "limit")]
    public void A_run_that_cannot_be_made_is_refused(string options, string mention) => Sample(options).IsRefusal(mention);

    [Fact]
    public void A_flat_prior_on_separated_data_is_refused_with_the_reason()
    {
        session.Input = "y,x|0,1|0,2|1,3|1,4";
        session.Model("sample", "-", "y ~ x", "--prior flat").IsRefusal("improper", "proper prior");
    }

    private Outcome Sample(string options, params string[] more) => session.Model("sample", "-", "y ~ x", $"--family poisson {options}", more);
}
