/// The independence sampler of Chib and Greenberg (1995): a multivariate t that is fitted to the posterior, or a mixture
/// with one for each mode.
module internal ProbitFunctional.Tailored

open MathNet.Numerics

/// Each t's place and shape, with its probability.
type Components = (LaplaceApproximation * float)[]

/// Laplace's shares are rough, so this much of the probability is spread evenly over the modes.
[<Literal>]
let private EvenShare = 0.3

let components (poll: unit -> unit) (posterior: Posterior) (atMle: bool) : Components =
    if atMle then
        [| posterior.LaplaceAtMle poll, 1.0 |]
    else
        let modes = (posterior.Modes poll).weighted
        let total = modes |> Array.sumBy _.share

        modes
        |> Array.map (fun mode -> mode.laplace, (1.0 - EvenShare) * mode.share / total + EvenShare / float modes.Length)

/// The t's log density, less a constant, at a point whose whitened coordinates have this squared length.
let logKernel (df: float) (p: int) (square: float) : float =
    -0.5 * (df + float p) * SpecialFunctions.Log1p(square / df)

/// A draw from the t, in whitened coordinates.
let drawWhitened (df: float) (count: int) (variates: Variates) : float[] =
    Vectors.scale (sqrt (df / variates.ChiSquared df)) (variates.Normals count)

let locate (laplace: LaplaceApproximation) (z: float[]) : float[] =
    Positions.along laplace.centre 1.0 (Laplace.unwhiten laplace z)

let draw (components: Components) (df: float) (variates: Variates) : float[] =
    let rec choose k left =
        if k = components.Length - 1 || left < snd components[k] then
            fst components[k]
        else
            choose (k + 1) (left - snd components[k])

    let laplace = choose 0 (if components.Length = 1 then 0.0 else variates.Uniform())
    locate laplace (drawWhitened df laplace.centre.Length variates)

let private logKernelAt (laplace: LaplaceApproximation) (df: float) (point: float[]) : float =
    logKernel df point.Length (Positions.squaredLength (Laplace.whiten laplace point))

/// Each component's term of the density, in logs and less a constant that they share.
let logTerms (components: Components) (df: float) (point: float[]) : float[] =
    components
    |> Array.map (fun (laplace, probability) ->
        log probability
        + Laplace.logRootDeterminant laplace
        + logKernelAt laplace df point)

/// The proposal's log density, less a constant.
let logDensity (components: Components) (df: float) (point: float[]) : float =
    match components with
    | [| laplace, _ |] -> logKernelAt laplace df point
    | _ -> Positions.logSumExp (logTerms components df point)

let propose (posterior: Posterior) (atMle: bool) (df: float) (state: ChainState) (variates: Variates) : Candidate =
    let components = components ignore posterior atMle
    let point = draw components df variates

    let logProposalRatio =
        logDensity components df (Positions.view state.position)
        - logDensity components df point

    Metropolis.candidate point (posterior.LogDensityAt point) logProposalRatio

/// The states after each of so many steps. No proposal depends on the state, so one pass over the rows serves them all.
let steps (posterior: Posterior) (components: Components) (df: float) (count: int) (start: ChainState) : ChainState[] =
    let generators = Array.create (count + 1) start.generator

    let variates =
        Array.init count (fun k ->
            let struct (next, own) = Generator.split generators[k]
            generators[k + 1] <- next
            Variates own)

    let points = variates |> Array.map (draw components df)
    let logPosteriors = posterior.LogDensities points
    let states = Array.zeroCreate count
    let mutable state = start
    let mutable logCurrent = logDensity components df (Positions.view start.position)

    for k in 0 .. count - 1 do
        let logOffered = logDensity components df points[k]

        let offered =
            Metropolis.candidate points[k] logPosteriors[k] (logCurrent - logOffered)

        state <- Metropolis.decide generators[k + 1] variates[k] offered state
        states[k] <- state
        logCurrent <- if state.Accepted then logOffered else logCurrent

    states
