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

let firstWalk (p: int) : Proposal = Proposal(Move.Shaped(BestScale / sqrt (float p)))

let firstSweep (shape: Ellipsoid) : Proposal =
    Proposal(Move.SingleSite(Ellipsoids.conditionalSds shape.centre.Length shape.root |> Vectors.scale BestScale))

/// The error in the energy grows as p × step⁴.
let firstHamiltonian (p: int) : Proposal = Proposal(Move.Hamiltonian(float p ** -0.25))

/// The proposal to use after a step from one state to another: bolder if it was accepted too easily, and the reverse.
/// The changes die away as the steps add up.
let tune (proposal: Proposal) (before: ChainState) (after: ChainState) : Proposal =
    let gain = (float after.iteration + 3.0) ** -0.6
    let adjust size chance target = size * exp (gain * (chance - target))
    let p = after.position.Length

    match proposal.Move with
    | Move.Shaped scale ->
        Proposal(Move.Shaped(adjust scale after.chance (BestForMany + (BestForOne - BestForMany) / float p)))
    | Move.SingleSite sds ->
        let moved j = if after.position[j] <> before.position[j] then 1.0 else 0.0
        Proposal(Move.SingleSite(Vectors.init p (fun j -> adjust (Positions.each sds j) (moved j) BestForOne)))
    | Move.Hamiltonian step -> Proposal(Move.Hamiltonian(min LongestLeap (adjust step after.chance HamiltonianTarget)))
    | Move.Walk _
    | Move.Tailored _
    | Move.Custom _ -> proposal
