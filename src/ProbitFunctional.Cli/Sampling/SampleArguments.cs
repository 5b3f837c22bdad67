using System.CommandLine;
using ProbitFunctional.Cli.Usage;

namespace ProbitFunctional.Cli.Sampling;

/// <summary>The options that say how to run the chains.</summary>
internal sealed class SampleArguments
{
    private static readonly Sampler[] Samplers = [Sampler.Auto, Sampler.RandomWalk, Sampler.SingleSite, Sampler.Tailored, Sampler.Hamiltonian, Sampler.Scalable];

    private static readonly SampleOptions Defaults = new();

    private readonly ChoiceOption sampler = new("--sampler", "How the chains move", [.. Samplers.Select(NameOf)]);
    private readonly ValueOption step = new("--step", "S[,S...]", "The random-walk or single-site proposal's standard deviation: one for all coefficients, or one each. Default: tuned.");
    private readonly ValueOption freedom = new("--df", "N", "The tailored proposal's degrees of freedom. Default: 4; the auto sampler may take more.");
    private readonly ValueOption chains = new("--chains", "N", $"The number of chains. Default: {Defaults.Chains}.");
    private readonly ValueOption draws = new("--draws", "N", $"The draws that each chain keeps; with --until-ess, the most. Default: {Chains.DefaultDraws}.");
    private readonly ValueOption burnIn = new("--burn-in", "N", "The steps that each chain takes first, and does not keep. Default: what suits the sampler.");
    private readonly ValueOption thin = new("--thin", "N", $"Keep one draw in N steps. Default: {Defaults.Thin}.");
    private readonly ValueOption untilEss = new("--until-ess", "N", "Run until every bulk ESS is at least N and every R-hat at most 1.01.");
    private readonly ValueOption seed = new("--seed", "N", "The seed that repeats a run. Default: picked and printed.");

    public Option[] Options => [sampler, step, freedom, chains, draws, burnIn, thin, untilEss, seed];

    public static string NameOf(Sampler sampler) => SampleTable.samplerName(sampler).ToLowerInvariant();

    public long? Seed(ParseResult parsed) => seed.Whole(parsed, long.MinValue, long.MaxValue);

    /// <summary>The effective sample size to run to, or null.</summary>
    public double? Goal(ParseResult parsed) => untilEss.Positive(parsed);

    public SampleOptions Read(ParseResult parsed)
    {
        Sampler chosen = Samplers[sampler.Index(parsed)];
        if (step.IsGiven(parsed) && chosen is Sampler.Tailored or Sampler.Hamiltonian or Sampler.Scalable)
        {
            throw new BadInputException($"--step is for the random-walk and single-site samplers, but --sampler is {NameOf(chosen)}. Leave out one of them.");
        }

        return new()
        {
            Sampler = chosen,
            Step = step.Numbers(parsed, value => value > 0, "a number above 0, or one for each coefficient between commas"),
            DegreesOfFreedom = freedom.Positive(parsed),
            Chains = (int?)chains.Whole(parsed, 1, Chains.MostChains) ?? Defaults.Chains,
            Draws = draws.Count(parsed, least: 1),
            BurnIn = burnIn.Count(parsed, least: 0),
            Thin = thin.Count(parsed, least: 1) ?? Defaults.Thin,
            Stop = Goal(parsed) is { } ess ? Stop.UntilEss(ess) : null,
        };
    }
}
