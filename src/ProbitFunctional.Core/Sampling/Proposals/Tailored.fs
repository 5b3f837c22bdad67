/// The independence sampler of Chib and Greenberg (1995): a multivariate t that is fitted to the posterior.
module internal ProbitFunctional.Tailored

open MathNet.Numerics

let laplaceOf (poll: unit -> unit) (posterior: Posterior) (atMle: bool) : LaplaceApproximation =
    if atMle then
        posterior.LaplaceAtMle poll
    else
        posterior.Laplace poll

/// The t's log density, less a constant, at a point whose whitened coordinates have this squared length.
let logKernel (df: float) (p: int) (square: float) : float =
    -0.5 * (df + float p) * SpecialFunctions.Log1p(square / df)

/// A draw from the t, in whitened coordinates.
let draw (df: float) (count: int) (variates: Variates) : float[] =
    Vectors.scale (sqrt (df / variates.ChiSquared df)) (variates.Normals count)

let locate (laplace: LaplaceApproximation) (z: float[]) : float[] =
    Positions.along laplace.centre 1.0 (Laplace.unwhiten laplace z)

let private logProposalAt (laplace: LaplaceApproximation) (df: float) (point: float[]) : float =
    logKernel df point.Length (Positions.squaredLength (Laplace.whiten laplace point))

let propose (posterior: Posterior) (atMle: bool) (df: float) (state: ChainState) (variates: Variates) : Candidate =
    let laplace, current =
        laplaceOf ignore posterior atMle, Positions.view state.position

    let point = locate laplace (draw df current.Length variates)

    let logProposalRatio =
        logProposalAt laplace df current - logProposalAt laplace df point

    Metropolis.candidate point (posterior.LogDensityAt point) logProposalRatio

/// The states after each of so many steps. No proposal depends on the state, so one pass over the rows serves them all.
let steps
    (posterior: Posterior)
    (laplace: LaplaceApproximation)
    (df: float)
    (count: int)
    (start: ChainState)
    : ChainState[] =
    let p = start.position.Length
    let generators = Array.create (count + 1) start.generator

    let variates =
        Array.init count (fun k ->
            let struct (next, own) = Generator.split generators[k]
            generators[k + 1] <- next
            Variates own)

    let points = variates |> Array.map (fun own -> locate laplace (draw df p own))
    let logDensities = posterior.LogDensities points
    let states = Array.zeroCreate count
    let mutable state = start
    let mutable logCurrent = logProposalAt laplace df (Positions.view start.position)

    for k in 0 .. count - 1 do
        let logOffered = logProposalAt laplace df points[k]

        let offered =
            Metropolis.candidate points[k] logDensities[k] (logCurrent - logOffered)

        state <- Metropolis.decide generators[k + 1] variates[k] offered state
        states[k] <- state
        logCurrent <- if state.Accepted then logOffered else logCurrent

    states
