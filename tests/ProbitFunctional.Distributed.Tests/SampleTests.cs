namespace ProbitFunctional.Distributed.Tests;

[Collection(nameof(Clusters))]
public sealed class SampleTests(Clusters clusters)
{
    private const string Briefly = "--seed 7 --chains 2 --json";

    [SkippableTheory]
    [InlineData("y ~ x + g", "--sampler tailored --draws 300 --effects --at x=0,1")]
    [InlineData("y ~ x + z", "--sampler scalable --draws 300 --family logit")]
    [InlineData("amount ~ x", "--family gamma --draws 200 --effects")]
    [InlineData("grade ~ x", "--family ordered-probit --draws 200")]
    public void The_draws_do_not_depend_on_the_workers_and_have_the_posterior_of_one_process(string formula, string options)
    {
        Ran Run(int workers) => clusters.Run(workers, "sample", clusters.Survey, formula, $"{options} {Briefly}");
        (Ran local, Ran found) = (Run(0), Run(1));

        Assert.True(found.Code is ExitCode.Trusted or ExitCode.Untrusted, found.Error);
        Assert.Equal(found, Run(3));
        Assert.All(local.Column("coefficients", "mean").Zip(found.Column("coefficients", "mean"), local.Column("coefficients", "mcse")), mean => Assert.InRange(mean.Second - mean.First, -6 * mean.Third, 6 * mean.Third));
        Assert.All(local.Column("coefficients", "sd").Zip(found.Column("coefficients", "sd")), sd => Assert.InRange(sd.Second / sd.First, 0.75, 1.33));
    }

    [SkippableFact]
    public void Tailored_proposals_go_to_the_workers_in_batches()
    {
        Model model = Glm.FromFormula("y ~ x + z", clusters.Of(1).Read("survey"), Family.Probit);
        long before = clusters.Of(1).Coordinator.Traffic.Total.Jobs;

        model.WithPrior(Prior.Normal(0, 1)).TrySample(1, new() { Sampler = Sampler.Tailored, Chains = 1, Draws = 1000 });

        Assert.InRange(clusters.Of(1).Coordinator.Traffic.Total.Jobs - before, 1, 200);
    }
}
