using System.Reactive.Linq;
using ProbitFunctional.Tests.Fitting;

namespace ProbitFunctional.Tests.Sampling;

public class FaultTests
{
    [Theory]
    [InlineData("prior", 1)]
    [InlineData("prior", 3000)]
    [InlineData("proposal", 3000)]
    [InlineData("density", 3000)]
    [InlineData("rule", 300)]
    public async Task A_users_function_that_throws_ends_the_stream_with_that_error_and_is_not_called_again(string culprit, int fatalCall)
    {
        var error = new FormatException("mine");
        int calls = 0;
        T Guard<T>(string name, T value) => name == culprit && Interlocked.Increment(ref calls) == fatalCall ? throw error : value;
        Posterior posterior = Trial.Votes(Prior.Custom(b => Guard("prior", -b.Sum(value => value * value))));
        var options = new SampleOptions
        {
            Threads = 4,
            Proposal = Proposal.Custom((from, random) => Guard("proposal", from.Select(b => b + random.NextDouble() - 0.5).ToArray()), (_, _) => Guard("density", 0)),
            Stop = Stop.Where<RunningSummary>("mine", _ => Guard("rule", false)),
        };

        Assert.Same(error, await Assert.ThrowsAsync<FormatException>(async () => await posterior.Draws(7, options)));
        int atError = Volatile.Read(ref calls);
        await Task.Delay(30);
        Assert.Equal(atError, calls);

        calls = 0;
        Assert.Same(error, Assert.Throws<FormatException>(() => posterior.TrySample(7, options)));
    }

    [Fact]
    public void One_model_can_be_fitted_and_sampled_from_many_threads_at_once()
    {
        static double[] Work(Posterior posterior, int k) =>
        [
            posterior.Model.Fit().LogLikelihood,
            .. posterior.TrySample(k, new SampleOptions { Sampler = (Sampler)(k % 5), BurnIn = 20, Draws = 50 }).Numbers(),
        ];

        Posterior shared = Trial.Votes();
        var results = new double[10][];
        Thread[] threads = [.. results.Select((_, k) => new Thread(() => results[k] = Work(shared, k)))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        Assert.Equal(results.Select((_, k) => Work(Trial.Votes(), k)), results);
    }

    [Theory]
    [InlineData(new[] { 1.0, 2, 3, 4 }, new[] { 0.0, 0, 1, 1 }, "separated")]
    [InlineData(new[] { 1.0, 2, 2, 4 }, new[] { 0.0, 0, 1, 1 }, "separated")]
    [InlineData(new[] { 1.0, 2, 3, 4 }, new[] { 1.0, 1, 1, 1 }, "separated")]
    [InlineData(new[] { 3.0, 3, 3, 3 }, new[] { 0.0, 1, 0, 1 }, "cannot tell x1")]
    public void An_improper_posterior_is_refused_with_the_reason_and_a_proper_prior_keeps_every_column(double[] x, double[] y, string reason)
    {
        Model model = Glm.Logit(Examples.Rows(x), y);
        Posterior improper = model.WithPrior(Prior.Flat);
        Assert.Contains(reason, Assert.Throws<BadInputException>(() => improper.TrySample(7)).Message);
        Assert.Throws<BadInputException>(() => improper.Draws(7, new SampleOptions { Step = [1] }).Wait());
        Assert.Throws<BadInputException>(() => improper.StartAt([0, 0], 7));

        Posterior proper = model.WithPrior(Prior.WeaklyInformative(model));
        Assert.Equal(["(Intercept)", "x1"], proper.Sample(7, draws: 1000).Coefficients.Select(c => c.Name));
        Assert.Contains(reason, Assert.Throws<BadInputException>(() => proper.Step(Proposal.TailoredAtMle(4), proper.Start(7))).Message);
    }
}
