/// First guesses at the proposals' scales, and their tuning in burn-in by Robbins and Monro's stochastic approximation.
module internal ProbitFunctional.Tuning

/// The best scale and acceptance rates of a random walk in a normal posterior, in one dimension and in many, from
/// Gelman, Roberts and Gilks (1996).
[<Literal>]
let private BestScale = 2.38

[<Literal>]
let private BestForOne = 0.44

[<Literal>]
let private BestForMany = 0.234

/// Above the 0.65 that suits a normal posterior, since a skewed one needs a shorter step in places.
[<Literal>]
let private HamiltonianTarget = 0.85

/// The leapfrog is unstable in a normal posterior from a step of 2.
[<Literal>]
let private LargestStepSize = 1.6

/// From a corner of the prior's bounds, most paths cross one however short they are.
[<Literal>]
let private LeastPathScale = 0.05

/// In a short burn-in, the widest of many coefficients seems about this much wider than it is.
[<Literal>]
let private WidthByChance = 1.15

let initialRandomWalk (p: int) : Proposal =
    Proposal(ProposalKind.Shaped(BestScale / sqrt (float p)))

let initialSingleSite (laplace: LaplaceApproximation) : Proposal =
    Proposal(
        ProposalKind.SingleSite(
            Laplace.conditionalSds laplace.centre.Length laplace.root
            |> Vectors.scale BestScale
        )
    )

/// The error in the energy grows as p × step⁴.
let initialHamiltonian (jumps: bool) (rescaled: int[][]) (p: int) : Proposal =
    Proposal(
        ProposalKind.Hamiltonian
            {
                maxStepSize = float p ** -0.25
                pathScale = 1.0
                moments = [||]
                jumps = jumps
                rescaled = rescaled
            }
    )

/// Running moments that forget the start: a draw's weight grows in step with its number.
let private updateMoments
    (laplace: LaplaceApproximation)
    (state: ChainState)
    (moments: struct (float * float)[])
    : struct (float * float)[] =
    let weight = 2.0 / (float state.iteration + 20.0)

    let known =
        if moments.Length = laplace.centre.Length then
            moments
        else
            Array.create laplace.centre.Length (struct (0.0, 1.0))

    known
    |> Array.mapi (fun j (struct (mean, variance)) ->
        let gap = (state.position[j] - laplace.centre[j]) / laplace.sds.Value[j] - mean
        struct (mean + weight * gap, (1.0 - weight) * (variance + weight * gap * gap)))

/// The step follows the acceptance rate. The path grows until it suits the coefficient that is widest for its
/// curvature, as one with a long tail is, and shrinks while over two in three paths cross a bound.
let private tuneHamiltonian
    (laplace: LaplaceApproximation)
    (gain: float)
    (after: ChainState)
    (settings: HamiltonianSettings)
    : HamiltonianSettings =
    let moments = updateMoments laplace after settings.moments

    let widest =
        moments
        |> Array.fold (fun most (struct (_, variance)) -> max most (sqrt variance)) 0.0

    if after.path = PathEnd.LeftSupport then
        { settings with
            moments = moments
            pathScale = max LeastPathScale (settings.pathScale * exp (-gain / 2.0))
        }
    else
        { settings with
            maxStepSize =
                min
                    LargestStepSize
                    (settings.maxStepSize
                     * exp (gain * (after.acceptanceProbability - HamiltonianTarget)))
            pathScale = min (settings.pathScale * exp gain) (max 1.0 (widest / WidthByChance))
            moments = moments
        }

/// The proposal to use after a step from one state to another: bolder if it was accepted too easily, and the reverse.
/// The changes die away as the steps add up.
let tune (posterior: Posterior) (proposal: Proposal) (before: ChainState) (after: ChainState) : Proposal =
    let gain = (float after.iteration + 3.0) ** -0.6
    let adjust size rate target = size * exp (gain * (rate - target))
    let p = after.position.Length

    match proposal.Kind with
    | ProposalKind.Shaped scale ->
        Proposal(
            ProposalKind.Shaped(
                adjust scale after.acceptanceProbability (BestForMany + (BestForOne - BestForMany) / float p)
            )
        )
    | ProposalKind.SingleSite sds ->
        let moved j =
            if after.position[j] <> before.position[j] then 1.0 else 0.0

        Proposal(ProposalKind.SingleSite(Vectors.init p (fun j -> adjust (Positions.each sds j) (moved j) BestForOne)))
    | ProposalKind.Hamiltonian settings ->
        Proposal(ProposalKind.Hamiltonian(tuneHamiltonian (posterior.Laplace ignore) gain after settings))
    | ProposalKind.RandomWalk _
    | ProposalKind.Tailored _
    | ProposalKind.Scalable _
    | ProposalKind.Custom _ -> proposal
