using FsCheck;
using FsCheck.Fluent;

namespace ProbitFunctional.Testing;

/// <summary>
/// Laws for a proposal, a prior or a rule over chains, as FsCheck properties. Each runs over <see cref="Datasets.Small"/> with standard normal
/// priors, unless it is given others. For a proposal or prior with a fixed number of coefficients, pass <see cref="Datasets.Of"/>.
/// </summary>
public static class ChainLaws
{
    private const int Patience = 20_000;

    private static readonly Prior StandardNormal = Prior.Normal(0, 1);

    /// <summary>
    /// Steps with this proposal leave the posterior invariant, by a joint-distribution test. A right proposal and prior
    /// fail at most one case in a million, whatever the number of replicates. Ten cases find a gross fault.
    /// </summary>
    /// <param name="proposal">The proposal. To test a prior, give one of the library's.</param>
    /// <param name="prior">A proper prior.</param>
    /// <param name="drawFromPrior">
    /// Draws so many coefficients from the prior, with no randomness but the generator's. A custom prior needs it, and the
    /// law then fails if the prior's density is not that of these draws.
    /// </param>
    /// <param name="datasets">They give the columns, trials and offsets. Responses are simulated, and weights are left out.</param>
    /// <param name="replicates">The simulated responses in each case. More of them find smaller faults.</param>
    public static Property PosteriorIsInvariant(
        Proposal proposal,
        Prior? prior = null,
        Func<int, Random, IReadOnlyList<double>>? drawFromPrior = null,
        Arbitrary<Dataset>? datasets = null,
        [AtLeast(JointTest.LeastReplicates)] int replicates = 500)
    {
        ArgumentNullException.ThrowIfNull(proposal);
        Require.atLeast(JointTest.LeastReplicates, nameof(replicates), replicates);
        prior ??= StandardNormal;
        if (drawFromPrior is null && !prior.CanDraw)
        {
            throw new ArgumentException($"The law cannot draw from this prior ({prior}). Give it a proper prior, and {nameof(drawFromPrior)} for a custom one.", nameof(prior));
        }

        var test = new JointTest(prior, drawFromPrior ?? prior.Draw, proposal, (posterior, state) => posterior.Step(proposal, state));
        return Prop.ForAll(datasets ?? Datasets.Small(), data => test.Judge(data, replicates));
    }

    /// <summary>
    /// Stepping one state twice gives equal states. This fails for a proposal that has randomness of its own, and for
    /// a proposal or prior that remembers its calls.
    /// </summary>
    public static Property StepIsPure(Proposal proposal, Prior? prior = null, Arbitrary<Dataset>? datasets = null)
    {
        ArgumentNullException.ThrowIfNull(proposal);
        return Law.ForAll(datasets ?? Datasets.Small(), data => Impurity(data.ToModel().WithPrior(prior ?? StandardNormal), proposal, data.Seed));
    }

    /// <summary>The rule fires before each of four chains of the default sampler has more than so many draws.</summary>
    public static Property RuleEndsTheRun(
        StopRule<RunningSummary> rule, [AtLeast(1)] int draws = Patience, Prior? prior = null, Arbitrary<Dataset>? datasets = null)
    {
        var runs = new RuleRuns(rule, prior ?? StandardNormal, Require.atLeast(1, nameof(draws), draws));
        return Law.ForAll(datasets ?? Datasets.Small(), runs.Endless);
    }

    /// <summary>The rule fires within 20,000 draws a chain, and only when every bulk ESS is at least this and every R-hat at most 1.01.</summary>
    public static Property RuleEndsWhenMixed(
        StopRule<RunningSummary> rule, [Positive] double ess = Diagnoses.LeastEss, Prior? prior = null, Arbitrary<Dataset>? datasets = null)
    {
        var runs = new RuleRuns(rule, prior ?? StandardNormal, Patience);
        Require.positive(nameof(ess), ess);
        return Law.ForAll(datasets ?? Datasets.Small(), data => runs.Unmixed(data, ess));
    }

    /// <summary>
    /// With one seed, a finished sample and a later stream end at the same draw. This fails for a rule that keeps
    /// something from one run to the next, or reads a clock.
    /// </summary>
    public static Property RuleIsRepeatable(StopRule<RunningSummary> rule, Prior? prior = null, Arbitrary<Dataset>? datasets = null) =>
        Law.ForAll(datasets ?? Datasets.Small(), new RuleRuns(rule, prior ?? StandardNormal, Patience).Unrepeatable);

    private static IEnumerable<FormattableString> Impurity(Posterior posterior, Proposal proposal, int seed)
    {
        List<ChainState> states = [posterior.Start(seed)];
        while (states.Count <= 30)
        {
            states.Add(posterior.Step(proposal, states[^1]));
        }

        // Backwards, so that a step that remembers the last one is found out.
        for (int k = states.Count - 1; k > 0; k--)
        {
            ChainState again = posterior.Step(proposal, states[k - 1]);
            if (!again.Equals(states[k]))
            {
                yield return $"Step {k} went to [{Dataset.List(states[k].Position)}] with a log posterior of {states[k].LogPosterior}, and when taken again to [{Dataset.List(again.Position)}] with {again.LogPosterior}.";
            }
        }
    }
}
