/// An exact Metropolis–Hastings step that reads few rows, after Cornish and others (2019), "Scalable
/// Metropolis-Hastings", and Prado, Nemeth and Sherlock (2024), "Metropolis-Hastings with scalable subsampling".
///
/// An independent proposal is first accepted or rejected on the surrogate. A second test then corrects for ΣDᵢ, the
/// change in what the surrogate leaves out of the light rows, given that |Dᵢ| ≤ cᵢM.
module internal ProbitFunctional.Scalable

open System
open MathNet.Numerics

/// The tails of the proposal, in the skewed directions and in the share of all proposals that guards the others.
[<Literal>]
let private DegreesOfFreedom = 4.0

[<Literal>]
let private GuardShare = 0.05

[<Literal>]
let private SkewedWidth = 1.2

/// The rows that one call reads: a tile.
[<Literal>]
let private RowsAtOnce = 256

/// A proposal in whitened coordinates: normal, or at times a t, but for an independent t along each skewed direction.
let drawWhitened (surrogate: Surrogate) (variates: Variates) : float[] =
    let p = surrogate.laplace.centre.Length

    let first =
        if variates.Uniform() < GuardShare then
            Tailored.drawWhitened DegreesOfFreedom p variates
        else
            variates.Normals p

    surrogate.skewed
    |> Array.fold
        (fun z direction ->
            let own = SkewedWidth * (Tailored.drawWhitened DegreesOfFreedom 1 variates)[0]
            Positions.along z (own - Vectors.dot z direction) direction)
        first

/// The log density of that proposal, less a constant.
let private logProposal (surrogate: Surrogate) (z: float[]) : float =
    let own = surrogate.skewed |> Array.map (Vectors.dot z)
    let m = z.Length - own.Length
    let square = max 0.0 (Positions.squaredLength z - Positions.squaredLength own)

    // The t's normalising constant over the normal's. With 4 degrees of freedom it is Γ(2 + m/2) / 2^(m/2).
    let logConstant =
        SpecialFunctions.GammaLn(0.5 * (DegreesOfFreedom + float m))
        - 0.5 * float m * Constants.Ln2

    Positions.logSumExp
        [|
            log (1.0 - GuardShare) - 0.5 * square
            log GuardShare + logConstant + Tailored.logKernel DegreesOfFreedom m square
        |]
    + Vectors.total own.Length (fun k ->
        Tailored.logKernel DegreesOfFreedom 1 (own[k] * own[k] / SkewedWidth / SkewedWidth))

/// A point with what both tests need of it.
[<NoEquality; NoComparison>]
type Weighed =
    {
        coefficients: float[]
        /// From the mode, in whitened coordinates.
        radius: float
        surrogateLikelihood: float
        /// The log of the surrogate's density over the proposal's.
        logWeight: float
    }

let weigh (posterior: Posterior) (surrogate: Surrogate) (b: float[]) : Weighed =
    let z = Laplace.whiten surrogate.laplace b

    let logPrior =
        if Vectors.isFinite b then
            posterior.density.logDensity b
        else
            nan

    let logLikelihood =
        if Double.IsFinite logPrior then
            surrogate.logLikelihood b
        else
            nan

    {
        coefficients = b
        radius = Vectors.norm z
        surrogateLikelihood = logLikelihood
        logWeight = logLikelihood + logPrior - logProposal surrogate z
    }

/// The number of arrivals of a Poisson process of rate 1 within this time.
let private poisson (mean: float) (variates: Variates) : int64 =
    let mutable count = 0L
    let mutable time = -log(variates.Uniform())

    while time < mean do
        count <- count + 1L
        time <- time - log (variates.Uniform())

    count

/// Each row is kept a Poisson number of times with the mean φᵢ = cᵢM − max(Dᵢ, 0), by thinning. The reverse move's mean
/// is φᵢ + Dᵢ, so the ratio of the two draws' probabilities, times exp ΣDᵢ, is Π(1 + Dᵢ / φᵢ) over the rows kept.
let private logThinnedRatio
    (surrogate: Surrogate)
    (factor: float)
    (count: int64)
    (x: Weighed)
    (y: Weighed)
    (variates: Variates)
    : float =
    let mutable logRatio = 0.0

    for first in 0L .. int64 RowsAtOnce .. count - 1L do
        let uniforms =
            Vectors.init (2 * int (min (int64 RowsAtOnce) (count - first))) (fun _ -> variates.Uniform())

        for row in surrogate.remainders.Read(uniforms, x.coefficients, y.coefficients) do
            let bound, found = row.Bound * factor, row.Change

            if not (abs found <= bound + row.Rounding) then
                invalidOp
                    $"The scalable sampler met a row whose log-likelihood changes by {Text.exact found} beyond its expansion, where the bound is {Text.exact bound}. This is a fault in the library: please report it, and use another sampler."

            let change = Math.Clamp(found, -bound, bound)
            let mean = bound - max change 0.0

            if variates.Uniform() * bound < mean then
                logRatio <- logRatio + SpecialFunctions.Log1p(change / mean)

    logRatio

/// The log ratio of the second test, and the rows that it read. The choice of a full pass is the same in both directions.
let correction
    (posterior: Posterior)
    (surrogate: Surrogate)
    (x: Weighed)
    (y: Weighed)
    (variates: Variates)
    : struct (float * int64) =
    let factor = Surrogates.boundFactor surrogate.remainders.Growth x.radius y.radius
    let expectedRows = surrogate.remainders.Total * factor

    if expectedRows <= surrogate.fullPassRows then
        let count = poisson expectedRows variates
        struct (logThinnedRatio surrogate factor count x y variates, count)
    else
        let exact = posterior.likelihood.At [| x.coefficients; y.coefficients |]
        struct (exact[1] - exact[0] - (y.surrogateLikelihood - x.surrogateLikelihood), posterior.likelihood.Rows)

/// So many proposals in turn, each of which must pass both tests.
let stepWith
    (correction: Weighed -> Weighed -> Variates -> struct (float * int64))
    (posterior: Posterior)
    (surrogate: Surrogate)
    (proposals: int)
    (state: ChainState)
    : ChainState =
    let struct (next, own) = Generator.split state.generator
    let variates = Variates own
    let mutable x = weigh posterior surrogate (Positions.view state.position)
    let mutable accepted = 0
    let mutable rowsRead = state.rowsRead

    for _ in 1..proposals do
        let y =
            drawWhitened surrogate variates
            |> Tailored.locate surrogate.laplace
            |> weigh posterior surrogate

        rowsRead <- rowsRead + surrogate.remainders.HeavyRows

        if Metropolis.accepts (y.logWeight - x.logWeight) variates then
            let struct (logRatio, rows) = correction x y variates
            rowsRead <- rowsRead + rows

            if Metropolis.accepts logRatio variates then
                x <- y
                accepted <- accepted + 1

    let logPosterior = if accepted = 0 then state.logPosterior else ValueNone

    { Metropolis.afterSeveral next x.coefficients logPosterior (float accepted / float proposals) state with
        rowsRead = rowsRead
    }

let step (posterior: Posterior) (proposals: int) (state: ChainState) : ChainState =
    let surrogate = posterior.Surrogate ignore
    stepWith (correction posterior surrogate) posterior surrogate proposals state
