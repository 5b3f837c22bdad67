using ProbitFunctional.Tests.Fitting;

namespace ProbitFunctional.Tests.Sampling;

/// <summary>Posteriors with several modes or heavy tails agree with quadrature, or do not claim convergence.</summary>
public class ModeTests
{
    [Fact]
    public void A_small_posterior_under_any_prior_agrees_with_quadrature_or_does_not_claim_convergence()
    {
        (SmallPosterior Case, Sample Sample)[] runs =
            [.. from seed in Enumerable.Range(0, 12) let each = SmallPosterior.Generate(seed) select (each, each.ToPosterior().TrySample(seed))];
        Assert.Empty(runs.SelectMany(run => run.Case.Faults(run.Sample)));
        Assert.InRange(runs.Count(run => run.Sample.Status == Status.Converged), 7, 12);
    }

    [Theory]
    [InlineData(3, 1000)]
    [InlineData(7, 1000)]
    [InlineData(3, 380)]
    public void The_slope_on_a_calendar_year_is_sampled_in_both_its_modes(double df, double rows)
    {
        SmallPosterior years = Years(df, rows);
        Sample sample = years.ToPosterior().Sample(1);
        Assert.Empty(years.Faults(sample));
    }

    [Fact]
    public void The_mode_is_the_highest_of_the_two() => Assert.Equal(1.02, Years(3, 1000).ToPosterior().Mode[1], 0.01);

    [Theory]
    [InlineData(Sampler.RandomWalk, 4)]
    [InlineData(Sampler.SingleSite, 4)]
    [InlineData(Sampler.Hamiltonian, 4)]
    [InlineData(Sampler.Hamiltonian, 1)]
    public void Chains_that_cannot_cross_between_modes_do_not_claim_convergence(Sampler sampler, int chains)
    {
        Sample sample = TwoPeaks(0.3, columns: 1).TrySample(1, new SampleOptions { Sampler = sampler, Chains = chains });
        Assert.Equal(Status.NotConverged, sample.Status);
        Assert.Contains("The posterior has 2 modes: x1 is near", sample.Message);
    }

    [Theory]
    [InlineData(1, Sampler.Tailored)]
    [InlineData(12, Sampler.Hamiltonian)]
    public void The_default_sampler_gives_each_mode_its_share(int columns, Sampler chosen)
    {
        Sample sample = TwoPeaks(0.3, columns).Sample(1, draws: 4000);
        Assert.Equal(chosen, sample.Sampler);
        Assert.Equal((0.3 * 3) - (0.7 * 3), sample.Coefficients[0].Mean, 4.5 * sample.Coefficients[0].Mcse);
    }

    [Fact]
    public void Two_equal_columns_under_a_heavy_tail_have_a_mode_for_each()
    {
        double[] x = [0, 0.1];
        Posterior posterior = Glm.Create(Family.Logit, Examples.Rows(x, x), [500, 880], new() { Trials = [1000, 1000] }).WithPrior(Prior.StudentT(7, 0, 0.5));
        Assert.InRange(Math.Abs(posterior.Mode[1] - posterior.Mode[2]), 15, 20);
        Marginal first = posterior.Sample(1).Coefficients[1];
        Assert.InRange(first.Lower, -1.5, 0);
        Assert.InRange(first.Upper, 18, 24);
    }

    [Fact]
    public void A_t_tail_that_the_chains_miss_is_never_called_converged()
    {
        SmallPosterior separated = Separated(df: 3);
        Sample[] samples = [.. Enumerable.Range(0, 4).Select(seed => separated.ToPosterior().TrySample(seed))];
        Assert.Empty(samples.SelectMany(separated.Faults));
        Assert.Contains(samples, sample => sample.Message.Contains("when its heavy tail is integrated", StringComparison.Ordinal));
    }

    [Fact]
    public void A_tail_that_the_chains_reach_is_converged()
    {
        SmallPosterior separated = Separated(df: 7);
        Assert.Empty(separated.Faults(separated.ToPosterior().Sample(1)));
    }

    [Fact]
    public void Rescaling_reaches_the_far_quantiles_of_a_Cauchy_tail()
    {
        // A column of zeros keeps its prior, whose quantile at p is tan(π(p − ½)).
        Sample sample = Glm.Create(Family.Logit, new double[2, 1], [0, 1]).WithPrior(Prior.StudentT(1, 0, 1)).Sample(1, draws: 5000);
        Assert.Equal(Math.Tan(0.4 * Math.PI), sample.Quantile(1, 0.9), 0.7);
        Assert.Equal(Math.Log(Math.Tan(0.49 * Math.PI)), Math.Log(sample.Quantile(1, 0.99)), 0.6);
    }

    [Theory]
    [InlineData(1, false, "no-posterior-mean")]
    [InlineData(2, false, "no-posterior-sd")]
    [InlineData(1, true, "no-posterior-sd")]
    [InlineData(3, false, null)]
    public void A_moment_that_does_not_exist_is_named_whether_or_not_the_chains_mix(double df, bool needsIntercept, string? code)
    {
        // A threshold away from zero takes both coefficients, whose two tails together leave a mean.
        SmallPosterior separated = needsIntercept ? Separated(df) with { Intercept = true, Groups = [(1, 0, 2), (3, 2, 2)] } : Separated(df);
        foreach (int draws in new[] { 50, 2500 })
        {
            string[] codes = separated.ToPosterior().TrySample(5, draws: draws).Codes();
            Assert.Equal(code, codes.SingleOrDefault(each => each.StartsWith("no-posterior", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public void The_default_prior_is_said_to_matter_for_a_square_until_its_variable_is_centred()
    {
        double[] age = [25, 30, 35, 40, 45, 50, 55];
        string[] Codes(double origin)
        {
            double[] x = [.. age.Select(value => value - origin)];
            Model model = Glm.Create(Family.Logit, Examples.Rows(x, [.. x.Select(value => value * value)]), [18, 33, 42, 45, 42, 33, 18], new() { Trials = [70, 70, 70, 70, 70, 70, 70] });
            return model.WithPrior(Prior.WeaklyInformative(model)).Sample(1).Codes();
        }

        Assert.Contains("prior-matters", Codes(0));
        Assert.Empty(Codes(40));
    }

    private static SmallPosterior Years(double df, double rows) => Under(df, true, (2019, Math.Round(0.3 * rows), rows), (2020, Math.Round(0.55 * rows), rows));

    private static SmallPosterior Separated(double df) => Under(df, false, (-1, 0, 3), (1, 3, 3));

    private static SmallPosterior Under(double df, bool intercept, params (double, double, double)[] groups) =>
        new(Family.Logit, intercept, groups, SmallPosterior.T(df, 2.5).Prior, SmallPosterior.T(df, 2.5).LogPrior);

    /// <summary>Columns of zeros keep their prior: narrow peaks at 3 and −3 for the first, and a skewed one for the others.</summary>
    private static Posterior TwoPeaks(double share, int columns)
    {
        double Peaks(double b) => (-50 * (Math.Abs(b) - 3) * (Math.Abs(b) - 3)) + Math.Log(b > 0 ? share : 1 - share);
        return Glm.Create(Family.Logit, new double[2, columns], [0, 1], new() { Intercept = false })
            .WithPrior(Prior.Custom(b => Peaks(b[0]) + b.Skip(1).Sum(value => (3 * value) - Math.Exp(value))));
    }
}
