/// Hamiltonian Monte Carlo, as in Neal (2011), in the coordinates in which the curvature at the mode is the identity.
module internal ProbitFunctional.Hamiltonian

open System

/// In a normal posterior a path of length t leaves a correlation of cos t, which is zero at π/2. Paths are spread
/// around that, so that none returns to its start every time.
[<Literal>]
let private ShortestPath = 0.8

[<Literal>]
let private LongestPath = 2.6

/// A tiny step shortens the path, so that no draw takes unbounded work.
[<Literal>]
let private MostLeapfrogSteps = 100

/// An error in the energy beyond this is a divergence, as in Stan.
[<Literal>]
let private DivergentError = 1000.0

/// A point of a path. The gradient is in whitened coordinates.
[<NoEquality; NoComparison>]
type private PhasePoint =
    {
        coefficients: float[]
        logTarget: float
        gradient: float[]
        momentum: float[]
    }

let private energy (phase: PhasePoint) : float =
    0.5 * Positions.squaredLength phase.momentum - phase.logTarget

let private priorGradient (density: Density) (laplace: LaplaceApproximation) (b: float[]) : float[] =
    match density.derivatives with
    | Some known -> known.gradient b
    | None -> FiniteDifferences.gradient density.logDensity laplace.sds.Value b

/// The log posterior and its gradient.
let private evaluate (posterior: Posterior) (laplace: LaplaceApproximation) (b: float[]) : struct (float * float[]) =
    let density = posterior.density
    let logPrior = if Vectors.isFinite b then density.logDensity b else nan

    if Double.IsFinite logPrior then
        let struct (logLikelihood, score) = posterior.likelihood.WithScore b
        let gradient = Positions.along (priorGradient density laplace b) 1.0 score
        struct (logLikelihood + logPrior, Triangular.solveTransposed laplace.root gradient)
    else
        struct (logPrior, Array.zeroCreate b.Length)

let private leapfrog
    (posterior: Posterior)
    (laplace: LaplaceApproximation)
    (step: float)
    (phase: PhasePoint)
    : PhasePoint =
    let halfway = Positions.along phase.momentum (0.5 * step) phase.gradient

    let coefficients =
        Positions.along phase.coefficients step (Laplace.unwhiten laplace halfway)

    let struct (logTarget, gradient) = evaluate posterior laplace coefficients

    {
        coefficients = coefficients
        logTarget = logTarget
        gradient = gradient
        momentum = Positions.along halfway (0.5 * step) gradient
    }

/// A path that leaves the support is rejected like a divergent one, but is not counted as one.
let private leavesSupport (posterior: Posterior) (phase: PhasePoint) : bool =
    Vectors.isFinite phase.coefficients
    && if posterior.likelihood.HasBounds then
           Double.IsNegativeInfinity phase.logTarget
       else
           posterior.prior.Kind.IsCustom
           && Double.IsNegativeInfinity(posterior.density.logDensity phase.coefficients)

let propose
    (posterior: Posterior)
    (settings: HamiltonianSettings)
    (state: ChainState)
    (variates: Variates)
    : Candidate =
    let laplace = posterior.Laplace ignore
    let coefficients = Positions.view state.position

    let gradient =
        if state.gradient.IsEmpty then
            let struct (_, gradient) = evaluate posterior laplace coefficients
            gradient
        else
            Positions.view state.gradient

    let start =
        {
            coefficients = coefficients
            logTarget = state.LogTarget
            gradient = gradient
            momentum = variates.Normals coefficients.Length
        }

    let length =
        (ShortestPath + (LongestPath - ShortestPath) * variates.Uniform())
        * min settings.pathScale (float MostLeapfrogSteps * settings.maxStepSize / LongestPath)

    let steps = max 1 (int (ceil (length / settings.maxStepSize)))

    let isSound (phase: PhasePoint) =
        energy phase - energy start < DivergentError

    let rec integrate left phase =
        if left = 0 || not (isSound phase) then
            phase
        else
            integrate (left - 1) (leapfrog posterior laplace (length / float steps) phase)

    let last = integrate steps start

    {
        point = last.coefficients
        logDensity = if isSound last then last.logTarget else nan
        logProposalRatio =
            0.5
            * (Positions.squaredLength start.momentum - Positions.squaredLength last.momentum)
        pointGradient = Vectors.freeze last.gradient
        pathEnd =
            if isSound last then PathEnd.Complete
            elif leavesSupport posterior last then PathEnd.LeftSupport
            else PathEnd.Diverged
    }
