using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using ProbitFunctional.Tests.Fitting;

namespace ProbitFunctional.Tests.Sampling;

public class StreamTests
{
    [Theory]
    [MemberData(nameof(Trial.Samplers), MemberType = typeof(Trial))]
    public void The_endless_stream_the_observer_and_the_batch_have_the_same_draws(Sampler sampler)
    {
        var options = new SampleOptions { Sampler = sampler, Chains = 3, BurnIn = 70, Thin = 2 };
        List<Draw> observed = [];
        Sample sample = Trial.Votes().TrySample(7, options with { Draws = 200, DrawObserver = Observer.Create<Draw>(observed.Add) });
        Draw[] streamed = Trial.Votes().Draws(7, options).Take(600).ToArray().Wait();

        Assert.Equal(sample.Numbers(), streamed.SelectMany(draw => draw.Position));
        Assert.Equal(observed, streamed);
        Assert.Equal(Enumerable.Range(0, 600).Select(k => (k % 3, (k / 3) + 1L)), streamed.Select(draw => (draw.Chain, draw.Iteration)));
        Assert.Equal(streamed.Where(draw => draw.Chain == 2).Select(draw => draw.Position[1]), sample.Values(2, 1));
    }

    [Theory]
    [MemberData(nameof(Trial.Samplers), MemberType = typeof(Trial))]
    public void Neither_the_threads_nor_rows_on_disk_change_a_draw(Sampler sampler)
    {
        // Enough rows for a pass to be shared among threads, but few where a pilot run has to pass over them.
        (double[][] x, double[] y) = Examples.Simulate(sampler == Sampler.Auto ? 1000 : 90_000, 2);
        double[] Run(int threads, Storage storage) => Glm.Create(Family.Logit, x, y, new() { Storage = storage })
            .WithPrior(Prior.Normal(0, 1))
            .Draws(7, new SampleOptions { Sampler = sampler, Chains = 2, BurnIn = 2, Draws = 6, Threads = threads })
            .Numbers();

        double[] expected = Run(1, Storage.Memory);
        Assert.Equal(expected, Run(6, Storage.Memory));
        Assert.Equal(expected, Run(2, Storage.Disk));
    }

    [Fact]
    public void Each_subscriber_gets_the_same_draws_and_another_seed_gives_others()
    {
        Posterior posterior = Trial.Votes();
        IObservable<Draw> draws = posterior.Draws(7).Take(40);
        Assert.Equal(draws.Numbers(), draws.Numbers());
        Assert.Empty(draws.Numbers().Intersect(posterior.Draws(8).Take(40).Numbers()));
    }

    [Fact]
    public void Chains_start_apart_and_more_widely_than_the_posterior()
    {
        var still = new SampleOptions { Proposal = Proposal.RandomWalk(1e-12), Chains = 200, BurnIn = 0, Draws = 1 };
        double spread = Trial.Votes().TrySample(7, still).Coefficients[1].Sd;
        Assert.InRange(spread / Trial.Votes().Sample(7).Coefficients[1].Sd, 1.5, 2.5);
    }

    [Fact]
    public void No_work_is_done_before_a_subscription_and_little_for_a_few_draws()
    {
        int calls = 0;
        var options = new SampleOptions { Proposal = Proposal.Symmetric((from, _) => [.. from.Select(b => b + (0 * Interlocked.Increment(ref calls)))]), BurnIn = 0 };
        IObservable<Draw> draws = Trial.Votes().Draws(7, options);
        Assert.Equal(0, calls);
        draws.Take(3).Wait();
        Assert.InRange(calls, 3, 200);
    }

    [Fact]
    public void Disposal_ends_the_work_even_before_the_first_draw()
    {
        int calls = 0;
        using var subscription = new System.Reactive.Disposables.SingleAssignmentDisposable();
        Prior counted = Prior.Custom(b =>
        {
            if (Interlocked.Increment(ref calls) == 10)
            {
                subscription.Dispose();
            }

            return -b.Sum(value => value * value);
        });

        var scheduler = new HistoricalScheduler();
        subscription.Disposable = Trial.Votes(counted).Draws(7, new(), scheduler).Subscribe();
        Assert.Equal(0, calls);
        scheduler.Start();
        Assert.InRange(calls, 10, 100);
    }

    [Fact]
    public void A_stream_and_a_batch_end_at_the_same_draw_once_the_ESS_is_reached()
    {
        var options = new SampleOptions { Sampler = Sampler.RandomWalk, Stop = Stop.UntilEss(700).Or(Stop.AfterDraws(1_000_000)) };
        Sample sample = Trial.Votes().Sample(7, options);
        RunningSummary[] summaries = Trial.Votes().Summaries(7, options).ToArray().Wait();

        Assert.InRange(sample.Coefficients.Min(c => c.EssBulk), 700, 1500);
        Assert.Contains("a bulk ESS of 700", sample.StoppedBy);
        Assert.Empty(sample.Warnings);
        Assert.Equal(sample.Numbers(), Trial.Votes().Draws(7, options).Numbers());
        Assert.Equal(sample.Coefficients.AsEnumerable(), summaries[^1].Coefficients);
        Assert.Equal(sample.AcceptanceRate, summaries[^1].AcceptanceRate);
        Assert.Contains(summaries, summary => summary.BurnInDone < summary.BurnIn);
    }

    [Fact]
    public void Rules_on_the_Monte_Carlo_error_and_on_the_draws_combine()
    {
        Sample Run(StopRule<RunningSummary> rule) => Trial.Votes().TrySample(7, new SampleOptions { Stop = rule });
        Assert.InRange(Run(Stop.UntilMcse(0.01)).Coefficients.Max(c => c.Mcse), 0.007, 0.01);
        Assert.Equal(33, Run(Stop.UntilMcse(0.01).Or(Stop.AfterDraws(33))).DrawsPerChain);
        Assert.Equal(1234, Run(Stop.UntilMcse(1).And(Stop.AfterDraws(1234))).DrawsPerChain);
    }

    [Fact]
    public void A_time_limit_completes_an_endless_stream() =>
        Assert.Empty(Trial.Votes().Draws(7, new SampleOptions { TimeLimit = TimeSpan.Zero }).Numbers());

    [Fact]
    public void Bad_options_are_refused_before_anyone_subscribes()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Trial.Votes().Draws(7, new SampleOptions { Thin = 0 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => Trial.Votes().Summaries(7, new SampleOptions { DegreesOfFreedom = 0 }));
        Assert.Throws<BadInputException>(() => Trial.Votes().Draws(7, new SampleOptions { Chains = 1001 }));
        Assert.Throws<BadInputException>(() => Trial.Votes().Draws(7, new SampleOptions { Step = [1, 2] }));
        Assert.Throws<BadInputException>(() => Trial.Votes().Draws(7, new SampleOptions { Step = [1], Sampler = Sampler.Tailored }));
        Assert.Throws<BadInputException>(() => Trial.Votes().Draws(7, new SampleOptions { Sampler = Sampler.Custom }));
    }
}
