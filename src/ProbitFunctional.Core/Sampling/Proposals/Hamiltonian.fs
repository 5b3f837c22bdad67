/// Hamiltonian Monte Carlo, as in Neal (2011), in the coordinates in which the curvature at the mode is the identity.
module internal ProbitFunctional.Hamiltonian

open System
open ProbitFunctional.Kernels

/// In a normal posterior a path of length t leaves a correlation of cos t, which is zero at π/2. Paths are spread
/// around that, so that none returns to its start every time.
[<Literal>]
let private ShortestPath = 0.8

[<Literal>]
let private LongestPath = 2.6

/// A tiny step shortens the path, so that no draw takes unbounded work.
[<Literal>]
let private MostLeaps = 100

/// An error in the energy beyond this is a divergence, as in Stan.
[<Literal>]
let private DivergentError = 1000.0

/// A point of a path. The gradient is in standard coordinates.
[<NoEquality; NoComparison>]
type private Phase =
    {
        place: float[]
        height: float
        slope: float[]
        momentum: float[]
    }

let private energy (phase: Phase) : float =
    0.5 * Positions.squaredLength phase.momentum - phase.height

let private priorGradient (density: Density) (shape: Ellipsoid) (b: float[]) : float[] =
    match density.derivatives with
    | Some known -> known.gradient b
    | None -> Differences.gradient density.logDensity shape.sds.Value b

/// The log posterior and its gradient.
let private evaluate (posterior: Posterior) (shape: Ellipsoid) (b: float[]) : struct (float * float[]) =
    let design, density = posterior.design, posterior.prior.Density
    let logPrior = if Vectors.isFinite b then density.logDensity b else nan

    if Double.IsFinite logPrior then
        let pass =
            Likelihood.Evaluate(design, Centring.toStored design b, InformationKind.None)

        let gradient =
            Positions.along (priorGradient density shape b) 1.0 (Centring.gradientToUser design pass.Score)

        struct (pass.LogLikelihood + design.Totals.Constant + logPrior, Triangles.SolveTransposed(shape.root, gradient))
    else
        struct (logPrior, Array.zeroCreate b.Length)

let private leapfrog (posterior: Posterior) (shape: Ellipsoid) (step: float) (phase: Phase) : Phase =
    let halfway = Positions.along phase.momentum (0.5 * step) phase.slope
    let place = Positions.along phase.place step (Ellipsoids.stretch shape halfway)
    let struct (height, slope) = evaluate posterior shape place

    {
        place = place
        height = height
        slope = slope
        momentum = Positions.along halfway (0.5 * step) slope
    }

/// A path that leaves the prior's support is rejected like a divergent one, but is not counted as one.
let private leavesSupport (posterior: Posterior) (phase: Phase) : bool =
    Vectors.isFinite phase.place
    && posterior.prior.Kind.IsCustom
    && Double.IsNegativeInfinity(posterior.prior.Density.logDensity phase.place)

let step
    (posterior: Posterior)
    (settings: Leaps)
    (next: Generator)
    (variates: Variates)
    (state: ChainState)
    : ChainState =
    let shape = posterior.Shape ignore
    let place = Positions.view state.position

    let slope =
        if state.gradient.IsEmpty then
            let struct (_, slope) = evaluate posterior shape place
            slope
        else
            Positions.view state.gradient

    let start =
        {
            place = place
            height = state.logPosterior
            slope = slope
            momentum = variates.Normals place.Length
        }

    let length =
        (ShortestPath + (LongestPath - ShortestPath) * variates.Uniform())
        * min settings.reach (float MostLeaps * settings.longestStep / LongestPath)

    let leaps = max 1 (int (ceil (length / settings.longestStep)))

    let isSound (phase: Phase) =
        energy phase - energy start < DivergentError

    let rec follow left phase =
        if left = 0 || not (isSound phase) then
            phase
        else
            follow (left - 1) (leapfrog posterior shape (length / float leaps) phase)

    let last = follow leaps start

    let candidate =
        {
            point = last.place
            logDensity = if isSound last then last.height else nan
            logCorrection =
                0.5
                * (Positions.squaredLength start.momentum - Positions.squaredLength last.momentum)
        }

    let decided = Metropolis.decide next variates candidate state
    let leftSupport = not (isSound last) && leavesSupport posterior last
    let diverged = not (isSound last || leftSupport)

    { decided with
        gradient = Vectors.freeze (if decided.Accepted then last.slope else slope)
        leftSupport = leftSupport
        divergences = state.divergences + (if diverged then 1L else 0L)
    }
