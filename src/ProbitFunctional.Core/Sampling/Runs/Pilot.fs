/// Judges the tailored proposal before a run. An independence sampler forgets its past at the rate 1 / w, where w is
/// the largest importance weight over the mean one (Mengersen and Tweedie, 1996). Its acceptance rate can look healthy
/// while w is huge.
module internal ProbitFunctional.Pilot

open System

[<Literal>]
let Proposals = 1000

/// Below this, a draw is worth at least 1 / (2w − 1) independent ones, and costs about a tenth of a Hamiltonian path.
[<Literal>]
let LargestWeight = 6.0

[<Literal>]
let private Batch = 125

/// Random proposals seldom reach the tails, so each coefficient's are probed this far beyond the typical radius.
let private reaches: float list = [ 1.0; 3.0; 6.0; 30.0 ]

let private logWeights (poll: unit -> unit) (posterior: Posterior) (df: float) (standard: float[] seq) : float[] =
    let shape = posterior.Shape poll

    [| for batch in Seq.chunkBySize Batch standard do
           poll ()
           let logDensities = posterior.LogDensities(batch |> Array.map (Tailored.locate shape))

           for k in 0 .. batch.Length - 1 do
               if Double.IsNaN logDensities[k] then -infinity else logDensities[k] - Tailored.logProposal df batch[k] |]

let private probes (shape: Ellipsoid) : float[] seq =
    let p = shape.centre.Length

    seq {
        for j in 0 .. p - 1 do
            let direction = Ellipsoids.profile p shape.root j

            for reach in reaches do
                Vectors.scale (sqrt (float p) + reach) direction
                Vectors.scale -(sqrt (float p) + reach) direction
    }

/// The largest weight that was found, over the mean one; NaN if no proposal had any weight.
let largestWeight (poll: unit -> unit) (posterior: Posterior) (df: float) (generator: Generator) : float =
    let shape = posterior.Shape poll
    let variates = Variates generator
    let random = logWeights poll posterior df (Seq.init Proposals (fun _ -> Tailored.draw df shape.centre.Length variates))
    let most = Array.max random
    let ratio = 1.0 / (random |> Array.averageBy (fun logWeight -> exp (logWeight - most)))

    if ratio <= LargestWeight then
        ratio * exp (max 0.0 (Array.max (logWeights poll posterior df (probes shape)) - most))
    else
        ratio
