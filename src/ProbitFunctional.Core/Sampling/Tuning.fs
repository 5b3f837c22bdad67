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
let private LongestLeap = 1.6

/// From a corner of the prior's bounds, most paths cross one however short they are.
[<Literal>]
let private LeastReach = 0.05

/// In a short burn-in, the widest of many coefficients seems about this much wider than it is.
[<Literal>]
let private ChanceWidth = 1.15

let firstWalk (p: int) : Proposal =
    Proposal(Move.Shaped(BestScale / sqrt (float p)))

let firstSweep (shape: Ellipsoid) : Proposal =
    Proposal(
        Move.SingleSite(
            Ellipsoids.conditionalSds shape.centre.Length shape.root
            |> Vectors.scale BestScale
        )
    )

/// The error in the energy grows as p × step⁴.
let firstHamiltonian (p: int) : Proposal = Proposal.Hamiltonian(float p ** -0.25)

/// Running moments that forget the start: a draw's weight grows in step with its number.
let private observe
    (shape: Ellipsoid)
    (state: ChainState)
    (moments: struct (float * float)[])
    : struct (float * float)[] =
    let weight = 2.0 / (float state.iteration + 20.0)

    let known =
        if moments.Length = shape.centre.Length then
            moments
        else
            Array.create shape.centre.Length (struct (0.0, 1.0))

    known
    |> Array.mapi (fun j (struct (mean, variance)) ->
        let gap = (state.position[j] - shape.centre[j]) / shape.sds.Value[j] - mean
        struct (mean + weight * gap, (1.0 - weight) * (variance + weight * gap * gap)))

/// The step follows the acceptance rate. The path grows until it suits the coefficient that is widest for its
/// curvature, as one with a long tail is, and shrinks while over two in three paths cross a bound.
let private tuneLeaps (shape: Ellipsoid) (gain: float) (after: ChainState) (leaps: Leaps) : Leaps =
    let moments = observe shape after leaps.moments

    let widest =
        moments
        |> Array.fold (fun most (struct (_, variance)) -> max most (sqrt variance)) 0.0

    if after.leftSupport then
        { leaps with
            moments = moments
            reach = max LeastReach (leaps.reach * exp (-gain / 2.0))
        }
    else
        {
            longestStep = min LongestLeap (leaps.longestStep * exp (gain * (after.chance - HamiltonianTarget)))
            reach = min (leaps.reach * exp gain) (max 1.0 (widest / ChanceWidth))
            moments = moments
        }

/// The proposal to use after a step from one state to another: bolder if it was accepted too easily, and the reverse.
/// The changes die away as the steps add up.
let tune (posterior: Posterior) (proposal: Proposal) (before: ChainState) (after: ChainState) : Proposal =
    let gain = (float after.iteration + 3.0) ** -0.6
    let adjust size chance target = size * exp (gain * (chance - target))
    let p = after.position.Length

    match proposal.Move with
    | Move.Shaped scale ->
        Proposal(Move.Shaped(adjust scale after.chance (BestForMany + (BestForOne - BestForMany) / float p)))
    | Move.SingleSite sds ->
        let moved j =
            if after.position[j] <> before.position[j] then 1.0 else 0.0

        Proposal(Move.SingleSite(Vectors.init p (fun j -> adjust (Positions.each sds j) (moved j) BestForOne)))
    | Move.Hamiltonian leaps -> Proposal(Move.Hamiltonian(tuneLeaps (posterior.Shape ignore) gain after leaps))
    | Move.Walk _
    | Move.Tailored _
    | Move.Custom _ -> proposal
