using System.Reactive.Linq;

namespace ProbitFunctional.Testing;

/// <summary>Searches for the faults of a rule over chains, in runs of the default sampler that have at most so many draws a chain.</summary>
internal sealed class RuleRuns(StopRule<RunningSummary> rule, Prior prior, int draws)
{
    private readonly SampleOptions options = new() { Stop = rule ?? throw new ArgumentNullException(nameof(rule)), Draws = draws + 1 };

    public IEnumerable<FormattableString> Endless(Dataset data) => Endless(Run(data));

    public IEnumerable<FormattableString> Unmixed(Dataset data, double ess)
    {
        Sample sample = Run(data);
        return Endless(sample).Concat(
            from marginal in sample.Coefficients
            where ess.Exceeds(marginal.EssBulk) || marginal.Rhat.Exceeds(Diagnoses.LargestRhat)
            select (FormattableString)$"The rule ({rule}) fires at draw {sample.DrawsPerChain}, where {marginal.Name} has a bulk ESS of {marginal.EssBulk:F0} and an R-hat of {marginal.Rhat:F3}.");
    }

    public IEnumerable<FormattableString> Unrepeatable(Dataset data)
    {
        int first = Run(data).DrawsPerChain, second = data.ToModel().WithPrior(prior).Summaries(data.Seed, options).Wait().Draws;
        return first == second ? [] : [$"The rule ({rule}) ends a run at draw {first}, and the same run again at draw {second}."];
    }

    private IEnumerable<FormattableString> Endless(Sample sample) =>
        sample.DrawsPerChain > draws ? [$"The rule ({rule}) has not fired after {draws} draws a chain."] : [];

    private Sample Run(Dataset data) => data.ToModel().WithPrior(prior).TrySample(data.Seed, options);
}
