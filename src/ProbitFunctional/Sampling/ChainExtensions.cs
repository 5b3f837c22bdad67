using Chain = ProbitFunctional.FSharp.Chain;

namespace ProbitFunctional;

/// <summary>Makes a posterior, and moves one chain through it by pure steps.</summary>
public static class ChainExtensions
{
    /// <summary>The posterior of the model under the prior. No work is done until it is sampled.</summary>
    /// <exception cref="BadInputException">The prior is for another number of coefficients.</exception>
    public static Posterior WithPrior(this Model model, Prior prior) => Posteriors.create(Given(prior), Given(model));

    /// <summary>A chain at a random point around the mode: where the first chain of a run with this seed starts.</summary>
    public static ChainState Start(this Posterior posterior, long seed) => Chain.start(Given(posterior), unchecked((ulong)seed));

    /// <summary>A chain at these coefficients.</summary>
    public static ChainState StartAt(this Posterior posterior, IEnumerable<double> position, long seed) =>
        Chain.startAt(Given(posterior), Given(position), unchecked((ulong)seed));

    /// <summary>One Metropolis–Hastings step. The random generator is in the state, so equal states give equal steps.</summary>
    public static ChainState Step(this Posterior posterior, Proposal proposal, ChainState state) =>
        Transition.step(Given(posterior), Given(proposal), Given(state));

    /// <summary>
    /// The proposal to use after a step from one state to another, for a burn-in of your own. Shaped, single-site and
    /// Hamiltonian proposals move towards their best acceptance rate, and the others stay as they are.
    /// </summary>
    public static Proposal Tune(this Posterior posterior, Proposal proposal, ChainState before, ChainState after) =>
        FSharp.Proposal.tune(Given(posterior), Given(before), Given(after), Given(proposal));
}
