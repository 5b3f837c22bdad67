using MathNet.Numerics;
using ProbitFunctional.Tests.Fitting;

namespace ProbitFunctional.Tests.Sampling;

/// <summary>
/// The default sampler on posteriors with closed forms. Under a flat prior, a group's Poisson rate has a gamma
/// distribution, and its odds are a ratio of two.
/// </summary>
public class HardPosteriorTests
{
    [Theory]
    [InlineData(3, Sampler.Tailored)]
    [InlineData(30, Sampler.Hamiltonian)]
    public void Separated_data_with_a_normal_prior_give_a_skew_normal(double sd, Sampler chosen)
    {
        Sample sample = Glm.Probit(new double[1, 0], [1]).WithPrior(Prior.Normal(0, sd)).Sample(7);
        double mean = sd * sd / Math.Sqrt(1 + (sd * sd)) * Math.Sqrt(2 / Math.PI);
        HasMoments(mean, (sd * sd) - (mean * mean), sample.Coefficients[0]);
        Assert.Equal(chosen, sample.Sampler);
    }

    [Fact]
    public void Two_events_in_a_million_trials_give_a_long_left_tail()
    {
        Sample sample = Glm.Create(Family.Logit, new double[1, 0], [2], new() { Trials = [1e6] }).WithPrior(Prior.Flat).Sample(7);
        HasMoments(LogGammaMean(2) - LogGammaMean(999_998), LogGammaVariance(2) + LogGammaVariance(999_998), sample.Coefficients[0]);
    }

    [Theory]
    [InlineData(0, 1, 4e9, 9e9)]
    [InlineData(0, 1e-9, 30, 8)]
    [InlineData(1.7e9, 60, 30, 8)]
    [InlineData(0, 1e170, 30, 8)]
    public void Counts_in_the_billions_and_badly_scaled_columns_lose_nothing(double origin, double gap, double first, double second)
    {
        Sample sample = Glm.Poisson(Examples.Rows([origin, origin + gap]), [first, second]).WithPrior(Prior.Flat).Sample(7);
        Marginal logRatio = Derived(sample, b => b[1] * gap);
        HasMoments(LogGammaMean(second) - LogGammaMean(first), LogGammaVariance(first) + LogGammaVariance(second), logRatio);
    }

    [Fact]
    public void Seventy_skewed_coefficients_go_to_the_Hamiltonian_sampler()
    {
        double[] counts = [.. Enumerable.Range(0, 70).Select(j => 3.0 + (j % 4))];
        double[][] groups = [.. counts.Select((_, i) => counts.Select((_, j) => i == j ? 1.0 : 0).ToArray())];
        Sample sample = Glm.Create(Family.Poisson, groups, counts, new() { Intercept = false }).WithPrior(Prior.Flat).Sample(7, draws: 1500);
        Assert.Equal(Sampler.Hamiltonian, sample.Sampler);
        Assert.All(counts.Zip(sample.Coefficients), pair => HasMoments(LogGammaMean(pair.First), LogGammaVariance(pair.First), pair.Second));
    }

    [Fact]
    public void The_difference_of_two_equal_columns_keeps_its_prior_and_a_warning_says_that_the_prior_matters()
    {
        double[] age = Examples.Column("age")[..200];
        Model model = Glm.Probit(Examples.Rows(age, age), Examples.Column("vote")[..200]);
        HasMoments(0, 2e8, Derived(model.WithPrior(Prior.Normal(0, 1e4)).Sample(7), b => b[1] - b[2]));
        Assert.Contains("prior-matters", model.WithPrior(Prior.WeaklyInformative(model)).Sample(7).Codes());
    }

    [Fact]
    public void A_users_prior_with_a_bound_and_a_kink_is_sampled_with_no_divergence()
    {
        // The data say nothing about these two columns, so they keep an exponential and a Laplace distribution.
        Prior prior = Prior.Custom(b => b[1] < 0 ? double.NegativeInfinity : (-b[0] * b[0]) - b[1] - Math.Abs(b[2]));
        Sample sample = Glm.Logit(new double[2, 2], [0, 1]).WithPrior(prior).Sample(7, draws: 8000);
        HasMoments(1, 1, sample.Coefficients[1]);
        HasMoments(0, 2, sample.Coefficients[2]);
        Assert.Equal(0, sample.Divergences);
    }

    [Fact]
    public void Hamiltonian_paths_that_diverge_are_counted_and_reported()
    {
        Sample sample = Glm.Poisson(new double[1, 0], [0]).WithPrior(Prior.Normal(0, 100))
            .TrySample(7, new SampleOptions { Proposal = Proposal.Hamiltonian(1), Draws = 200 });
        Assert.InRange(sample.Divergences, 1, 800);
        Assert.Contains("divergences", sample.Codes());
    }

    private static double LogGammaMean(double shape) => SpecialFunctions.DiGamma(shape);

    private static double LogGammaVariance(double shape) => (LogGammaMean(shape * 1.001) - LogGammaMean(shape * 0.999)) / (0.002 * shape);

    private static Marginal Derived(Sample sample, Func<IReadOnlyList<double>, double> quantity) => Marginal.Of(
        "derived",
        [.. Enumerable.Range(0, sample.Chains).Select(chain => Enumerable.Range(0, sample.DrawsPerChain).Select(k => quantity(sample.Position(chain, k))).ToArray())]);

    private static void HasMoments(double mean, double variance, Marginal found)
    {
        Assert.Equal(mean, found.Mean, 4.5 * found.Mcse);
        Assert.Equal(1, found.Sd / Math.Sqrt(variance), 0.1);
    }
}
