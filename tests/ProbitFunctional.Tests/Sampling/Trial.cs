using System.Reactive.Linq;
using ProbitFunctional.Tests.Fitting;

namespace ProbitFunctional.Tests.Sampling;

/// <summary>A quick posterior, and draws as plain numbers to compare.</summary>
internal static class Trial
{
    public static TheoryData<Sampler> Samplers => [Sampler.Auto, Sampler.RandomWalk, Sampler.SingleSite, Sampler.Tailored, Sampler.Hamiltonian, Sampler.Scalable];

    public static Posterior Votes(Prior? prior = null) => Examples.Election(Family.Probit, rows: 100).WithPrior(prior ?? Prior.Normal(0, 1));

    /// <summary>In the stream's order: every chain's first draw, then every chain's second.</summary>
    public static double[] Numbers(this Sample sample) =>
    [
        .. from draw in Enumerable.Range(0, sample.DrawsPerChain)
           from chain in Enumerable.Range(0, sample.Chains)
           from value in sample.Position(chain, draw)
           select value,
    ];

    public static double[] Numbers(this IObservable<Draw> draws) => [.. draws.ToArray().Wait().SelectMany(draw => draw.Position)];

    public static string[] Codes(this Sample sample) => [.. sample.Warnings.Select(warning => warning.Code)];
}
