namespace ProbitFunctional.FSharp

open System
open System.Collections.Generic
open System.Collections.Immutable
open MathNet.Numerics.LinearAlgebra
open ProbitFunctional

/// Priors, in the user's units. They cover the intercept too.
[<RequireQualifiedAccess>]
module Prior =
    /// The same density everywhere. It is refused on separated or aliased data.
    let flat: Prior = Prior.Flat

    /// One normal distribution for every coefficient.
    let normal (mean: float) (sd: float) : Prior = Prior.Normal(mean, sd)

    /// A normal distribution for each coefficient.
    let normals (means: seq<float>) (sds: seq<float>) : Prior =
        Prior.Normal(Seq.toArray means, Seq.toArray sds)

    /// A multivariate normal distribution.
    let multivariateNormal (means: seq<float>) (covariance: Matrix<float>) : Prior =
        Prior.Normal(Seq.toArray means, covariance)

    /// One Student t distribution for every coefficient.
    let studentT (degreesOfFreedom: float) (mean: float) (scale: float) : Prior =
        Prior.StudentT(degreesOfFreedom, mean, scale)

    /// A wide normal prior, scaled to the model's columns.
    let weaklyInformative (model: Model) : Prior = Prior.WeaklyInformative model

    /// Your own log density, up to a constant.
    let custom (logDensity: ImmutableArray<float> -> float) : Prior = Prior.Custom logDensity

/// Joins a model and a prior.
[<RequireQualifiedAccess>]
module Posterior =
    /// The posterior of the model under the prior.
    let withPrior (prior: Prior) (model: Model) : Posterior = Posteriors.create prior model

/// Proposals for mhStep. None of them adapts.
[<RequireQualifiedAccess>]
module Proposal =
    /// Moves every coefficient by a normal step with this standard deviation.
    let randomWalk (step: float) : Proposal = Proposal.RandomWalk step

    /// Moves every coefficient by a normal step with its own standard deviation.
    let randomWalkEach (steps: seq<float>) : Proposal = Proposal.RandomWalk(Seq.toArray steps)

    /// A random walk with the posterior's shape, and a scale in its standard deviations.
    let shaped (scale: float) : Proposal = Proposal.Shaped scale

    /// Offers each coefficient in turn a normal step with this standard deviation.
    let singleSite (step: float) : Proposal = Proposal.SingleSite step

    /// Offers each coefficient in turn a normal step with its own standard deviation.
    let singleSiteEach (steps: seq<float>) : Proposal = Proposal.SingleSite(Seq.toArray steps)

    /// Independent points from a multivariate t at the posterior's mode.
    let tailored (degreesOfFreedom: float) : Proposal = Proposal.Tailored degreesOfFreedom

    /// Independent points from a multivariate t at the maximum-likelihood estimate.
    let tailoredAtMle (degreesOfFreedom: float) : Proposal = Proposal.TailoredAtMle degreesOfFreedom

    /// A Hamiltonian path, whose longest leapfrog step is so many posterior standard deviations.
    let hamiltonian (step: float) : Proposal = Proposal.Hamiltonian step

    /// Independent points near the mode, with an exact test that reads a few rows.
    let scalable: Proposal = Proposal.Scalable

    /// Your own proposal, with the log density of proposing its second argument from its first.
    let custom
        (propose: ImmutableArray<float> -> Random -> float[])
        (logDensity: ImmutableArray<float> -> ImmutableArray<float> -> float)
        : Proposal =
        Proposal.Custom((fun from random -> propose from random :> IReadOnlyList<float>), logDensity)

    /// Your own proposal, which offers b from a exactly as often as a from b.
    let symmetric (propose: ImmutableArray<float> -> Random -> float[]) : Proposal = custom propose (fun _ _ -> 0.0)

    /// The proposal to use after a step from one state to another, for a burn-in of your own. Shaped, single-site
    /// and Hamiltonian proposals move towards their best acceptance rate, and the others stay as they are.
    let tune (posterior: Posterior) (before: ChainState) (after: ChainState) (proposal: Proposal) : Proposal =
        Transition.check posterior.Model proposal
        Tuning.tune posterior proposal (Starts.adopt posterior before) (Starts.adopt posterior after)

/// Starts a chain.
[<RequireQualifiedAccess>]
module Chain =
    /// At a random point around the mode: where the first chain of a run with this seed starts.
    let start (posterior: Posterior) (seed: uint64) : ChainState = Starts.dispersed posterior seed 0

    /// At these coefficients.
    let startAt (posterior: Posterior) (position: seq<float>) (seed: uint64) : ChainState =
        Starts.at
            posterior
            (posterior.likelihood.OfUser(Models.checkCoefficients posterior.Model "The start" position))
            (Starts.generatorOf seed 0)

/// The pure step of every sampler.
[<AutoOpen>]
module ChainSteps =
    /// One Metropolis–Hastings step. The random generator is in the state, so equal states give equal steps.
    let mhStep (posterior: Posterior) (proposal: Proposal) (state: ChainState) : ChainState =
        Transition.step posterior proposal state
