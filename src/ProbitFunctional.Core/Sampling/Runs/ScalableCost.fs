/// What a scalable draw costs, and whether that is less than a pass. It is all known before the first draw, and depends
/// on neither the threads nor where the rows lie.
module internal ProbitFunctional.ScalableCost

open System

/// A row that is drawn costs about as much as this many do in a pass: each of its values misses the cache.
[<Literal>]
let private DrawnRowCost = 100.0

/// Whatever the rows, a proposal costs about this many multiply-adds, and this many more for each entry of the curvature.
[<Literal>]
let private ProposalWork = 6e4

[<Literal>]
let private EntryWork = 20.0

/// Below this, a run of any sampler takes a fraction of a second.
[<Literal>]
let private LeastRows = 10_000L

/// One proposal a draw serves up to this largest importance weight, and a larger one gets more in proportion.
[<Literal>]
let private WeightPerProposal = 3.0

[<Literal>]
let private MostProposals = 64

/// The rows that a typical proposal reads.
let rows (posterior: Posterior) (remainders: Remainders) : float =
    Surrogates.typicalRows posterior.likelihood.Parameters remainders
    + float remainders.HeavyRows

/// A proposal's cost, as a share of a pass.
let private share (posterior: Posterior) (remainders: Remainders) : float =
    let likelihood = posterior.likelihood
    let p = likelihood.Parameters

    (DrawnRowCost * Surrogates.typicalRows p remainders
     + 2.0 * float remainders.HeavyRows)
    / float likelihood.Rows
    + (ProposalWork + EntryWork * float p * float p) / likelihood.Work

/// The proposals that a draw needs, from a pilot run; more than the most if it could stall even so.
let private needed (poll: unit -> unit) (posterior: Posterior) (generator: Generator) : float =
    ceil (Pilot.ofScalable poll posterior generator / WeightPerProposal)

let proposals (poll: unit -> unit) (posterior: Posterior) (generator: Generator) : int =
    int (Double.MinNumber(needed poll posterior generator, float MostProposals))

/// The proposals of a draw, if the scalable sampler pays. Where one is not enough, a tailored proposal would stall as
/// well, and the rival is a Hamiltonian path of many passes.
let tryProposals (poll: unit -> unit) (posterior: Posterior) (generator: Generator) : int option =
    let likelihood = posterior.likelihood

    // Balanced binary rows draw about 0.3 p³ / √n of their number, so this spares hopeless cases the survey.
    let mayPay =
        likelihood.Family.HasThirdDerivativeBound
        && likelihood.Rows >= LeastRows
        && float likelihood.Parameters ** 3.0 < float likelihood.Rows ** 1.5

    if mayPay && share posterior (posterior.Remainders poll) < 1.0 then
        let count = needed poll posterior generator
        let rival = if count <= 2.0 then 1.0 else 10.0

        if
            count <= float MostProposals
            && count * share posterior (posterior.Remainders poll) < rival
        then
            Some(int count)
        else
            None
    else
        None
