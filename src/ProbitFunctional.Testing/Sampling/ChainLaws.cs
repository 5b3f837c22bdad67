using FsCheck;
using FsCheck.Fluent;

namespace ProbitFunctional.Testing;

/// <summary>
/// Laws for a proposal or a prior, as FsCheck properties. Each runs over <see cref="Datasets.Small"/> with standard normal
/// priors, unless it is given others. For a proposal or prior with a fixed number of coefficients, pass <see cref="Datasets.Of"/>.
/// </summary>
public static class ChainLaws
{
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
