using System.Reactive;
using System.Reactive.Linq;
using MathNet.Numerics.Statistics;

namespace ProbitFunctional.Tests.Sampling;

public class SampleTests
{
    [Fact]
    public void Quantiles_intervals_and_autocorrelations_are_those_of_the_draws()
    {
        Sample sample = Trial.Votes().TrySample(7, new SampleOptions { Sampler = Sampler.RandomWalk, Chains = 1, Draws = 1500, Level = 0.8 });
        double[] draws = [.. sample.Values(0, 1)];
        Assert.Equal(draws.QuantileCustom(0.3, QuantileDefinition.R7), sample.Quantile(1, 0.3), 1e-12);
        Assert.Equal(draws.QuantileCustom(0.9, QuantileDefinition.R7), sample.Coefficients[1].Upper, 1e-12);

        double mean = draws.Average();
        double Covariance(int lag) => draws.Zip(draws[lag..], (a, b) => (a - mean) * (b - mean)).Sum();
        double[] found = [.. sample.Autocorrelations(1, lags: 5000)];
        Assert.Equal(1500, found.Length);
        Assert.All(new[] { 0, 1, 7, 1023, 1024, 1499 }, lag => Assert.Equal(Covariance(lag) / Covariance(0), found[lag], 1e-10));
    }

    [Fact]
    public void The_acceptance_rate_is_the_share_of_draws_that_were_accepted()
    {
        var options = new SampleOptions { Sampler = Sampler.RandomWalk, Draws = 1000 };
        double accepted = Trial.Votes().Draws(7, options).Average(draw => draw.Accepted ? 1.0 : 0).Wait();
        Assert.Equal(accepted, Trial.Votes().TrySample(7, options).AcceptanceRate, 1e-12);
        Assert.InRange(accepted, 0.22, 0.38);
    }

    [Theory]
    [InlineData(500, "take smaller steps")]
    [InlineData(1e-5, "take larger steps")]
    public void Chains_that_have_not_mixed_throw_with_the_result_and_say_what_to_try(double step, string advice)
    {
        SampleException error = Assert.Throws<SampleException>(() => Trial.Votes().Sample(7, new SampleOptions { Step = [step], Draws = 500 }));
        Assert.Equal(Status.NotConverged, error.Sample.Status);
        Assert.Contains(advice, error.Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(60)]
    public void Too_few_draws_are_not_converged(int draws)
    {
        Sample sample = Trial.Votes().TrySample(7, draws: draws);
        Assert.Equal(Status.NotConverged, sample.Status);
        Assert.Contains("Take more draws", sample.ToString());
    }

    [Fact]
    public void The_text_gives_the_prior_the_sampler_that_was_chosen_and_the_seed()
    {
        string text = Trial.Votes().Sample(-5, new SampleOptions { DegreesOfFreedom = 7 }).ToString();
        Assert.Contains("Prior: normal(0, 1)", text);
        Assert.Contains("Tailored sampler. Chosen by a pilot run, where the largest importance weight of a tailored t(7)", text);
        Assert.Contains("4 chains of 2,500 draws", text);
        Assert.Contains("seed -5", text);
    }

    [Fact]
    public void A_cancelled_run_is_judged_by_the_draws_that_it_has_and_says_that_it_ended_early()
    {
        using var cancellation = new CancellationTokenSource();
        Sample sample = Trial.Votes().Sample(7, new SampleOptions
        {
            Draws = 100_000,
            CancellationToken = cancellation.Token,
            SummaryObserver = Observer.Create<RunningSummary>(summary => (summary.Draws < 500 ? null : cancellation)?.Cancel()),
        });
        Assert.InRange(sample.DrawsPerChain, 500, 2000);
        Assert.Equal(["ended-early"], sample.Codes());
        Assert.Equal(Trial.Votes().Sample(7, draws: sample.DrawsPerChain).Coefficients.AsEnumerable(), sample.Coefficients);
    }

    [Fact]
    public void A_run_that_is_cancelled_at_once_has_no_draws_and_spoils_no_later_run()
    {
        Posterior posterior = Trial.Votes();
        Sample sample = posterior.TrySample(7, new SampleOptions { CancellationToken = new(canceled: true) });
        Assert.Equal((Status.NotConverged, 0), (sample.Status, sample.DrawsPerChain));
        Assert.Contains("ended by cancellation", sample.ToString());
        Assert.Equal(Status.Converged, posterior.Sample(7).Status);
    }

    [Fact]
    public void A_run_that_is_out_of_draws_before_its_rule_fires_says_so()
    {
        Sample sample = Trial.Votes().Sample(7, new SampleOptions { Draws = 1000, Stop = Stop.UntilEss(1e6) });
        Assert.Contains("before it reached a bulk ESS of 1000000", Assert.Single(sample.Warnings).Message);
    }

    [Fact]
    public void More_draws_than_memory_holds_are_refused_at_once_but_can_be_streamed()
    {
        var options = new SampleOptions { Draws = int.MaxValue };
        Assert.Contains("too many to keep in memory", Assert.Throws<BadInputException>(() => Trial.Votes().TrySample(7, options)).Message);
        Assert.Equal(1, Trial.Votes().Draws(7, options).FirstAsync().Wait().Iteration);
    }
}
