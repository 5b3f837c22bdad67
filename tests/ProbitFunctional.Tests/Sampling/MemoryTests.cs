using System.Reactive.Linq;

namespace ProbitFunctional.Tests.Sampling;

/// <summary>These measure the whole heap, so nothing runs beside them.</summary>
[CollectionDefinition(nameof(MemoryTests), DisableParallelization = true)]
[Collection(nameof(MemoryTests))]
public class MemoryTests
{
    [Fact]
    public void A_subscriber_that_keeps_nothing_runs_in_constant_memory()
    {
        Posterior posterior = Glm.Logit(new double[2, 9], [0, 1]).WithPrior(Prior.Normal(0, 1));
        long Growth(SampleOptions options)
        {
            long[] sizes = posterior.Draws(7, options with { Draws = 25_000 })
                .Where(draw => draw is { Chain: 0, Iteration: 5000 or 24_000 })
                .Select(_ => GC.GetTotalMemory(forceFullCollection: true))
                .ToArray()
                .Wait();
            return sizes[1] - sizes[0];
        }

        // A stop rule needs the draws, which shows what keeping them would take.
        Assert.InRange(Growth(new()), long.MinValue, 1_000_000);
        Assert.InRange(Growth(new() { Stop = Stop.AfterDraws(25_000) }), 5_000_000, 8_000_000);
    }
}
