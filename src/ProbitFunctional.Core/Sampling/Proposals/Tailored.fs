/// The independence sampler of Chib and Greenberg (1995): a multivariate t that is fitted to the posterior.
module internal ProbitFunctional.Tailored

open MathNet.Numerics

let shapeOf (poll: unit -> unit) (posterior: Posterior) (atMaximum: bool) : Ellipsoid =
    if atMaximum then
        posterior.ShapeAtMaximum poll
    else
        posterior.Shape poll

/// The t's log density, less a constant, at a point whose standard coordinates have this squared length.
let logKernel (df: float) (p: int) (square: float) : float =
    -0.5 * (df + float p) * SpecialFunctions.Log1p(square / df)

/// A draw from the t, in standard coordinates.
let draw (df: float) (count: int) (variates: Variates) : float[] =
    Vectors.scale (sqrt (df / variates.ChiSquared df)) (variates.Normals count)

let locate (shape: Ellipsoid) (z: float[]) : float[] =
    Positions.along shape.centre 1.0 (Ellipsoids.stretch shape z)

let private logProposalAt (shape: Ellipsoid) (df: float) (point: float[]) : float =
    logKernel df point.Length (Positions.squaredLength (Ellipsoids.standardise shape point))

let candidate
    (posterior: Posterior)
    (shape: Ellipsoid)
    (df: float)
    (current: float[])
    (variates: Variates)
    : Candidate =
    let point = locate shape (draw df current.Length variates)

    {
        point = point
        logDensity = posterior.LogDensityAt point
        logCorrection = logProposalAt shape df current - logProposalAt shape df point
    }

/// The states after each of so many steps. No proposal depends on the state, so one pass over the rows serves them all.
let steps (posterior: Posterior) (shape: Ellipsoid) (df: float) (count: int) (start: ChainState) : ChainState[] =
    let p = start.position.Length
    let generators = Array.create (count + 1) start.generator

    let variates =
        Array.init count (fun k ->
            let struct (next, own) = Generator.split generators[k]
            generators[k + 1] <- next
            Variates own)

    let points = variates |> Array.map (fun own -> locate shape (draw df p own))
    let logDensities = posterior.LogDensities points
    let states = Array.zeroCreate count
    let mutable state = start
    let mutable logCurrent = logProposalAt shape df (Positions.view start.position)

    for k in 0 .. count - 1 do
        let logOffered = logProposalAt shape df points[k]

        let offered =
            {
                point = points[k]
                logDensity = logDensities[k]
                logCorrection = logCurrent - logOffered
            }

        state <- Metropolis.decide generators[k + 1] variates[k] offered state
        states[k] <- state
        logCurrent <- if state.Accepted then logOffered else logCurrent

    states
