namespace ProbitFunctional.Cli.Tests.Fitting;

public sealed class FitCommandTests : IDisposable
{
    private const string Vote = "vote ~ selfLR + age + educ + income";

    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void The_sample_data_give_Rs_estimates()
    {
        Outcome fit = Fit("--json");

        Assert.Equal((ExitCode.Trusted, "converged", ""), (fit.Code, fit.Text("status"), fit.Error));
        Assert.Equal([-4.6860215, 0.7035699, 0.0031263, 0.0916763, 0.0453678], fit.Column("coefficients", "estimate"), (a, b) => Math.Abs(a - b) < 6e-7);
        Assert.Equal(0.0421444, fit.Column("coefficients", "stdError")[1], 1e-7);
        Assert.Equal(-427.91492, fit.Number("logLikelihood"), 1e-5);
        Assert.Equal((944, 0), (fit.Number("observations"), fit.Number("droppedRows")));
    }

    [Fact]
    public void The_table_has_the_estimates_the_ratios_and_the_effects_and_ends_with_the_verdict()
    {
        Assert.Matches(@"\nselfLR +0\.7035699 +0\.042144\d* +16\.69 ", Fit("").Output);
        Assert.Matches(@"(?s)^Logit model.*Odds ratio.*effects on the probability.*\nConverged in \d+ iterations\.\n$", Fit("--family logit --effects").Output);
    }

    [Fact]
    public void A_trace_has_a_line_for_the_start_and_for_each_step_on_standard_error()
    {
        Outcome fit = Fit("--trace --json");
        string[] lines = fit.Error.TrimEnd().Split('\n');

        Assert.Equal(fit.Number("iterations") + 2, lines.Length);
        Assert.Contains("selfLR", lines[0], StringComparison.Ordinal);
        Assert.Matches(@"^ +0 +-654\.3309\d* ", lines[1]); // 944 log ½
    }

    [Theory]
    [InlineData("--max-iterations 50", "the default accuracy")]
    [InlineData("--tolerance 1e-6", "absolute change below 1E-06")]
    [InlineData("--stop relative", "relative change below 1E-08")]
    [InlineData("--stop modified-relative --tolerance 1e-7", "modified relative change below 1E-07")]
    [InlineData("--stop loglik --tolerance 1e-10 --method irls", "change in log-likelihood below 1E-10")]
    public void The_options_choose_the_stop_rule(string options, string rule)
    {
        Outcome fit = Fit($"{options} --json");
        Assert.Equal((ExitCode.Trusted, rule), (fit.Code, fit.Text("stoppedBy")));
    }

    [Fact]
    public void A_loose_tolerance_is_honoured_with_a_warning()
    {
        Outcome fit = Fit("--method fisher --tolerance 0.5 --json");
        Assert.Equal(ExitCode.Trusted, fit.Code);
        Assert.Equal(["loose-tolerance"], fit.Warnings);
    }

    [Fact]
    public void A_fit_that_runs_out_of_iterations_is_printed_under_a_mark()
    {
        Outcome fit = Fit("--max-iterations 1");

        Assert.Equal(ExitCode.Untrusted, fit.Code);
        Assert.Matches("(?s)^NOT CONVERGED.*selfLR", fit.Output);
        Assert.Contains("the limit of 1 iteration", fit.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_interrupted_fit_is_not_converged()
    {
        using var interrupt = new CancellationTokenSource();
        (session.Interrupt, session.OnError) = (interrupt.Token, _ => interrupt.Cancel());
        Outcome fit = Fit("--trace --effects --json");
        Assert.Equal((ExitCode.Untrusted, "not-converged", "cancellation"), (fit.Code, fit.Text("status"), fit.Text("stoppedBy")));
        Assert.Equal(["no-effects"], fit.Warnings);
    }

    [Fact]
    public void Separated_data_are_named_so_and_Firths_method_fits_them()
    {
        session.Input = "y,x|0,0|0,0|1,1|1,1|1,1";
        Outcome plain = session.Model("fit", "-", "y ~ x", "--family logit --json");
        Outcome firth = session.Model("fit", "-", "y ~ x", "--family logit --json --firth");

        Assert.Equal((ExitCode.Untrusted, "separated"), (plain.Code, plain.Text("status")));
        Assert.Contains("--firth", plain.Error, StringComparison.Ordinal);

        // In a 2 × 2 table, Firth's method adds a half to each cell.
        Assert.Equal(Math.Log(3.5 / 0.5 / (0.5 / 2.5)), firth.Column("coefficients", "estimate")[1], 1e-6);
    }

    [Fact]
    public void An_aliased_columns_numbers_are_null()
    {
        Outcome fit = session.Model("fit", Session.Anes, "vote ~ age + I(2 * age)", "--json");
        Assert.Equal(double.NaN, fit.Column("coefficients", "estimate")[2]);
        Assert.Equal(["aliased"], fit.Warnings);
    }

    [Fact]
    public void Weights_trials_and_a_reference_level_reach_the_model()
    {
        session.Input = "dead,of,g,w|1,4,a,2|3,4,b,1|2,4,b,1|,4,b,1";
        Outcome fit = session.Model("fit", "-", "dead ~ g", "--family logit --trials of --weights w --reference g=b --json");

        Assert.Equal([Math.Log(5.0 / 3), Math.Log(1.0 / 5)], fit.Column("coefficients", "estimate"), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal((4, 1), (fit.Number("observations"), fit.Number("droppedRows")));
    }

    // R's glm, with vcovHC and vcovCL(type = "HC0") of the sandwich package.
    [Theory]
    [InlineData("hc0", 0.04764707508)]
    [InlineData("hc1", 0.04777376255)]
    [InlineData("hc3", 0.04785757093)]
    [InlineData("cluster:popul", 0.05621887021)]
    public void Robust_errors_are_those_of_R(string kind, double expected) =>
        Assert.Equal(expected, Fit($"--se {kind} --json").Column("coefficients", "stdError")[1], 1e-8);

    [Fact]
    public void Control_characters_in_names_and_levels_do_not_reach_the_terminal()
    {
        session.Input = "y,g\u001B[2J|0,a|1,a|0,b\u202E|1,b\u202E|1,b\u202E";
        Assert.All(["--effects --trace", "--json"], options =>
        {
            Outcome fit = session.Model("fit", "-", "y ~ .", options);
            Assert.Equal(ExitCode.Trusted, fit.Code);
            Assert.DoesNotMatch("[\u001B\u202E]", fit.Output + fit.Error);
        });
    }

    private Outcome Fit(string options) => session.Model("fit", Session.Anes, Vote, options);
}
