/// Judges the tailored proposal before a run. An independence sampler forgets its past at the rate 1 / w, where w is
/// the largest importance weight over the mean one (Mengersen and Tweedie, 1996). Its acceptance rate can look healthy
/// while w is huge.
module internal ProbitFunctional.Pilot

open System
open MathNet.Numerics

[<Literal>]
let private Proposals = 1000

/// Below this, a draw is worth at least 1 / (2w − 1) independent ones, and costs about a tenth of a Hamiltonian path.
[<Literal>]
let LargestWeight = 6.0

[<Literal>]
let private Batch = 100

/// Random proposals seldom reach the tails, so each coefficient's are probed this far beyond the typical radius.
let private probeDistances: float list = [ 1.0; 3.0; 6.0; 30.0 ]

/// The tails that the pilot may choose among, heaviest first. In a normal posterior of 20 coefficients, the first
/// accepts under half of its proposals and the last over four fifths.
let degreesOfFreedom: float list = [ 4.0; 8.0; 16.0; 32.0; 64.0 ]

/// Points in whitened coordinates, each as its squared length and the log posterior there.
let private evaluate (poll: unit -> unit) (posterior: Posterior) (whitened: float[] seq) : (float * float)[] =
    let laplace = posterior.Laplace poll

    [|
        for batch in Seq.chunkBySize Batch whitened do
            poll ()

            let logDensities =
                posterior.LogDensities(batch |> Array.map (Tailored.locate laplace))

            for k in 0 .. batch.Length - 1 do
                Positions.squaredLength batch[k],
                (if Double.IsFinite logDensities[k] then
                     logDensities[k]
                 else
                     -infinity)
    |]

/// With the part of the t's constant that depends on its degrees of freedom, so that tails can be compared.
let private logWeights (p: int) (df: float) (points: (float * float)[]) : float[] =
    let constant =
        SpecialFunctions.GammaLn((df + float p) / 2.0)
        - SpecialFunctions.GammaLn(df / 2.0)
        - 0.5 * float p * log df

    points
    |> Array.map (fun (square, logDensity) -> logDensity - constant - Tailored.logKernel df p square)

let private probes (laplace: LaplaceApproximation) : float[] seq =
    let p = laplace.centre.Length

    seq {
        for j in 0 .. p - 1 do
            let direction = Laplace.steepestDirection p laplace.root j

            for distance in probeDistances do
                Vectors.scale (sqrt (float p) + distance) direction
                Vectors.scale -(sqrt (float p) + distance) direction
    }

/// Of these degrees of freedom, the one whose largest weight over the mean one is least, with that figure; it is NaN
/// if no proposal had any weight. All are judged at the points that the first proposes, which reach the furthest.
let best (poll: unit -> unit) (posterior: Posterior) (choices: float list) (generator: Generator) : float * float =
    let laplace = posterior.Laplace poll
    let p = laplace.centre.Length
    let variates = Variates generator

    let random =
        evaluate poll posterior (Seq.init Proposals (fun _ -> Tailored.drawWhitened choices.Head p variates))

    let own = logWeights p choices.Head random
    let most = Array.max own

    let logMean =
        most + log (own |> Array.averageBy (fun logWeight -> exp (logWeight - most)))

    let judge points =
        choices
        |> List.map (fun df -> df, exp (Array.max (logWeights p df points) - logMean))
        |> List.minBy snd

    match judge random with
    | _, weight when weight <= LargestWeight -> judge (Array.append random (evaluate poll posterior (probes laplace)))
    | poor -> poor

/// The largest weight over the mean one, for the mixture of t's at a posterior's several modes.
let ofMixture (poll: unit -> unit) (posterior: Posterior) (df: float) (generator: Generator) : float =
    let components = Tailored.components poll posterior false
    let variates = Variates generator

    let logWeights =
        [|
            for _ in 1 .. Proposals / Batch do
                poll ()
                let points = Array.init Batch (fun _ -> Tailored.draw components df variates)

                for point, logDensity in Array.zip points (posterior.LogDensities points) do
                    if Double.IsFinite logDensity then
                        logDensity - Tailored.logDensity components df point
                    else
                        -infinity
        |]

    float Proposals * exp (Array.max logWeights - Positions.logSumExp logWeights)

/// The largest weight over the mean one for the scalable proposal, on the surrogate, so that it costs no pass.
let ofScalable (poll: unit -> unit) (posterior: Posterior) (generator: Generator) : float =
    let surrogate = posterior.Surrogate poll
    let variates = Variates generator

    let logWeight (z: float[]) =
        poll ()

        let weighed =
            Scalable.weigh posterior surrogate (Tailored.locate surrogate.laplace z)

        if Double.IsFinite weighed.logWeight then
            weighed.logWeight
        else
            -infinity

    let random =
        Array.init Proposals (fun _ -> logWeight (Scalable.drawWhitened surrogate variates))

    let most =
        probes surrogate.laplace |> Seq.map logWeight |> Seq.fold max (Array.max random)

    float Proposals * exp (most - Positions.logSumExp random)
