namespace ProbitFunctional

open System
open System.Collections.Generic
open System.Collections.Immutable

/// How a run's chains move.
type Sampler =
    /// Scalable where it pays; otherwise tailored or Hamiltonian, as a short pilot run suggests.
    | Auto = 0
    /// A normal proposal around the current point.
    | RandomWalk = 1
    /// One coefficient at a time; a draw is one sweep.
    | SingleSite = 2
    /// Independent proposals from a multivariate t that is fitted to the posterior.
    | Tailored = 3
    /// Hamiltonian Monte Carlo, preconditioned by the curvature at the mode.
    | Hamiltonian = 4
    /// A user's own proposal.
    | Custom = 5
    /// Independent proposals with an exact test that reads a few rows, for tall data.
    | Scalable = 6

/// A Hamiltonian path's settings, and what burn-in has seen to tune them by.
[<NoEquality; NoComparison>]
type internal HamiltonianSettings =
    {
        maxStepSize: float
        /// The path's length, as a multiple of the one that suits a normal posterior.
        pathScale: float
        /// Each coefficient's running mean and variance, from the mode and in the deviations that its curvature gives.
        moments: struct (float * float)[]
        /// Whether a tailored proposal comes before each path, to carry the chain from one mode to another.
        jumps: bool
        /// The sets of coefficients that are each offered a rescaling before each path, to cross a heavy tail.
        rescaled: int[][]
    }

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal ProposalKind =
    | RandomWalk of sds: float[]
    | Shaped of scale: float
    | SingleSite of sds: float[]
    | Tailored of degreesOfFreedom: float * atMle: bool
    | Hamiltonian of HamiltonianSettings
    | Scalable of proposals: int
    | Custom of
        propose: Func<ImmutableArray<float>, Random, IReadOnlyList<float>> *
        logDensity: Func<ImmutableArray<float>, ImmutableArray<float>, float>

/// How a Metropolis–Hastings step chooses the point that it offers. It never adapts, and serves any posterior.
[<Sealed>]
type Proposal internal (kind: ProposalKind) =
    member internal _.Kind: ProposalKind = kind

    member internal _.NeedsMaximum: bool =
        match kind with
        | ProposalKind.Tailored(_, atMle) -> atMle
        | _ -> false

    /// The kind of proposal.
    member _.Sampler: Sampler =
        match kind with
        | ProposalKind.RandomWalk _
        | ProposalKind.Shaped _ -> Sampler.RandomWalk
        | ProposalKind.SingleSite _ -> Sampler.SingleSite
        | ProposalKind.Tailored _ -> Sampler.Tailored
        | ProposalKind.Hamiltonian _ -> Sampler.Hamiltonian
        | ProposalKind.Scalable _ -> Sampler.Scalable
        | ProposalKind.Custom _ -> Sampler.Custom

    /// Moves every coefficient by a normal step with this standard deviation.
    static member RandomWalk([<Positive>] step: float) : Proposal =
        Proposal(ProposalKind.RandomWalk [| Require.positive (nameof step) step |])

    /// Moves every coefficient by a normal step with its own standard deviation.
    static member RandomWalk([<Positive>] steps: IReadOnlyList<float>) : Proposal =
        Proposal(ProposalKind.RandomWalk(Numbers.copy Require.positive (nameof steps) steps))

    /// A random walk with the shape that the curvature at the mode gives. The scale is in posterior standard
    /// deviations; 2.38 / √p suits a normal posterior.
    static member Shaped([<Positive>] scale: float) : Proposal =
        Proposal(ProposalKind.Shaped(Require.positive (nameof scale) scale))

    /// Offers each coefficient in turn a normal step with this standard deviation.
    static member SingleSite([<Positive>] step: float) : Proposal =
        Proposal(ProposalKind.SingleSite [| Require.positive (nameof step) step |])

    /// Offers each coefficient in turn a normal step with its own standard deviation.
    static member SingleSite([<Positive>] steps: IReadOnlyList<float>) : Proposal =
        Proposal(ProposalKind.SingleSite(Numbers.copy Require.positive (nameof steps) steps))

    /// Independent points from a multivariate t at the posterior's mode, with its curvature; where there are several
    /// modes, from a mixture with one for each.
    static member Tailored([<Positive>] degreesOfFreedom: float) : Proposal =
        Proposal(ProposalKind.Tailored(Require.positive (nameof degreesOfFreedom) degreesOfFreedom, false))

    /// Independent points from a multivariate t at the maximum-likelihood estimate, scaled by its covariance from
    /// the observed information.
    static member TailoredAtMle([<Positive>] degreesOfFreedom: float) : Proposal =
        Proposal(ProposalKind.Tailored(Require.positive (nameof degreesOfFreedom) degreesOfFreedom, true))

    /// A Hamiltonian path of random length. The step is the longest leapfrog step, in posterior standard deviations.
    static member Hamiltonian([<Positive>] step: float) : Proposal =
        Proposal(
            ProposalKind.Hamiltonian
                {
                    maxStepSize = Require.positive (nameof step) step
                    pathScale = 1.0
                    moments = [||]
                    jumps = false
                    rescaled = [||]
                }
        )

    /// Independent points near the posterior's mode, with an exact test that reads a few rows. It serves the families
    /// that have a bound on their third derivative: probit, logit, complementary log-log and Poisson.
    static member Scalable: Proposal = Proposal(ProposalKind.Scalable 1)

    /// <summary>A user's own proposal. Several threads call both functions at once.</summary>
    /// <param name="propose">From the current point to a new one, with no randomness but the generator's.</param>
    /// <param name="logDensity">The log density of proposing the second point from the first, up to a constant.</param>
    static member Custom
        (
            propose: Func<ImmutableArray<float>, Random, IReadOnlyList<float>>,
            logDensity: Func<ImmutableArray<float>, ImmutableArray<float>, float>
        ) : Proposal =
        ArgumentNullException.ThrowIfNull(propose, nameof propose)
        ArgumentNullException.ThrowIfNull(logDensity, nameof logDensity)
        Proposal(ProposalKind.Custom(propose, logDensity))

    /// A user's own proposal that offers b from a exactly as often as a from b, and so needs no density.
    static member Symmetric(propose: Func<ImmutableArray<float>, Random, IReadOnlyList<float>>) : Proposal =
        Proposal.Custom(propose, fun _ _ -> 0.0)

    override _.ToString() : string =
        match kind with
        | ProposalKind.RandomWalk sds -> $"random walk with step {Numbers.showAll sds}"
        | ProposalKind.Shaped scale -> $"random walk shaped by the curvature, with scale {Numbers.show scale}"
        | ProposalKind.SingleSite sds -> $"single site with step {Numbers.showAll sds}"
        | ProposalKind.Tailored(df, false) -> $"tailored t({Numbers.show df}) at the mode"
        | ProposalKind.Tailored(df, true) -> $"tailored t({Numbers.show df}) at the maximum-likelihood estimate"
        | ProposalKind.Hamiltonian settings -> $"Hamiltonian with step {Numbers.show settings.maxStepSize}"
        | ProposalKind.Scalable 1 -> "scalable"
        | ProposalKind.Scalable proposals -> $"scalable, with {proposals} proposals a step"
        | ProposalKind.Custom _ -> "a custom proposal"
