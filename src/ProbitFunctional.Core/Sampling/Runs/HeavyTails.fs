/// Where the data do not bound a coefficient, as under separation, a prior's polynomial tail is the posterior's too. Its
/// moments then may not exist, or rest on values that chains seldom reach. R-hat and the ESS, which go by ranks, see
/// neither.
module internal ProbitFunctional.HeavyTails

open System

/// What is wrong with a coefficient's moments.
[<RequireQualifiedAccess>]
type Finding =
    | NoMean
    | NoVariance
    /// With the standard deviation that integrating the tail gives.
    | TailMissed of sd: float
    /// With the Monte Carlo error of the standard deviation, as a share of it.
    | SdUnsettled of error: float

/// From this cost of a pass, the tails are probed only where some draw lies far out.
[<Literal>]
let private CostlyWork = 1e6

/// In the Laplace approximation's standard deviations. One normal draw in 1.7 million lies beyond it.
[<Literal>]
let private FarOut = 5.0

/// From 5 to 25 standard deviations, the log density falls by 6.4 for a t(3), 12.9 for a t(7) and 20 for an exponential.
[<Literal>]
let private HeavyFall = 12.0

/// The multiply-adds that integrating one tail may take: about a second.
[<Literal>]
let private IntegrationWork = 2e10

/// How many of the heaviest tails are integrated.
[<Literal>]
let private MostIntegrated = 8

/// The share by which a standard deviation may be off at this bulk ESS: about six Monte Carlo errors of a normal's.
/// The floor lets more draws help, since a heavy tail's error falls more slowly than a normal's.
let tolerance (ess: float) : float = max 0.05 (0.01 + 4.0 / sqrt ess)

let private alongLine
    (logDensities: float[][] -> float[])
    (origin: float[])
    (direction: float[])
    (distances: float[])
    : float[] =
    logDensities (distances |> Array.map (fun t -> Positions.along origin t direction))
    |> Array.map (fun value -> if Double.IsFinite value then value else -infinity)

/// The power a for which the density falls as t⁻ᵃ very far along a ray; huge or NaN if it falls faster than any power.
let private decay (posterior: Posterior) (origin: float[]) (direction: float[]) : float =
    let values = alongLine posterior.LogDensities origin direction [| 1e6; 1e8 |]
    (values[0] - values[1]) / log 100.0

/// The moments that exist are those below the tail's index. A coefficient that separates the rows by itself has the
/// prior's tail (Ghosh, Li and Mitra, 2018, "On the use of Cauchy prior distributions for Bayesian logistic regression").
let private soleIndex (posterior: Posterior) (j: int) : float =
    let laplace = posterior.Laplace ignore

    [ 1.0; -1.0 ]
    |> List.map (fun sign -> Vectors.axis laplace.centre.Length j (sign * laplace.sds.Value[j]))
    |> List.fold
        (fun least direction -> Double.MinNumber(least, decay posterior laplace.centre direction - 1.0))
        infinity

/// Under complete separation the tail fills a cone, in which the draw that lies furthest out points.
let private coneIndex (posterior: Posterior) (furthest: float[]) : float =
    decay posterior furthest furthest - float furthest.Length

/// Of three likely directions for a coefficient's tail, the one in which the density falls least, with that fall.
let private heaviest (posterior: Posterior) (furthest: float[]) (j: int) : float[] * float =
    let laplace = posterior.Laplace ignore
    let outwards = Vectors.subtract furthest laplace.centre

    [
        Vectors.axis furthest.Length j 1.0
        Laplace.regression laplace j
        Vectors.scale (1.0 / outwards[j]) outwards
    ]
    |> List.map (fun direction ->
        let values =
            alongLine
                posterior.LogDensities
                laplace.centre
                direction
                (Vectors.scale laplace.sds.Value[j] [| 0.0; 5.0; 25.0; -5.0; -25.0 |])

        let fall near far =
            if values[0] - values[near] < HeavyFall then
                values[near] - values[far]
            else
                infinity

        direction, min (fall 1 2) (fall 3 4))
    |> List.minBy snd

/// E[(b − centre)²; |b − centre| > edge] for one coefficient b, given the line through a draw. The trapezoid rule runs
/// over a grid whose steps grow with the distance from the centre, and which has the edge between two of its points.
let private tailMoment
    (logDensities: float[][] -> float[])
    (direction: float[])
    (j: int)
    (centre: float, edge: float)
    (draw: float[])
    : float =
    let steps = Array.init 96 (fun k -> 0.25 * (float k - 47.5))
    let offsets = steps |> Array.map (fun u -> edge * sinh u / sinh 2.5)

    let values =
        alongLine logDensities (Positions.along draw (centre - draw[j]) direction) direction offsets

    let most = Array.max values

    let weights =
        Vectors.init steps.Length (fun k -> exp (values[k] - most) * cosh steps[k])

    Vectors.total steps.Length (fun k ->
        if abs offsets[k] > edge then
            weights[k] * offsets[k] * offsets[k]
        else
            0.0)
    / Array.sum weights

/// The standard deviation with the tail integrated along lines through some draws, and the rest from all the draws
/// (Rao-Blackwellisation); and its standard error.
let private integratedSd
    (logDensities: float[][] -> float[], work: float)
    (position: int -> float[])
    (draws: float[])
    (marginal: Marginal)
    (j: int, direction: float[])
    : float * float =
    let centre = marginal.Median
    let gaps = draws |> Array.map (fun value -> value - centre)
    let edge = Series.quantile 0.95 (Array.sort (Array.map abs gaps))

    let count = int (Math.Clamp(IntegrationWork / 96.0 / work, 8.0, 256.0))

    let tails =
        Array.init count (fun k ->
            tailMoment logDensities direction j (centre, edge) (position (k * draws.Length / count)))

    let tail = Array.average tails

    let body =
        gaps |> Array.averageBy (fun gap -> if abs gap > edge then 0.0 else gap * gap)

    let sd = sqrt (body + tail - (marginal.Mean - centre) ** 2.0)

    sd,
    sqrt ((tails |> Array.averageBy (fun each -> (each - tail) ** 2.0)) / float count)
    / (2.0 * sd)

/// The Monte Carlo error of the standard deviation as a share of it, from that of the mean squared deviation.
let private sdError (length: int) (marginal: Marginal) (draws: float[]) : float =
    let squares =
        Marginals.standardise marginal.Mean marginal.Sd draws
        |> Array.map (fun z -> z * z)

    let centred = squares |> Ranks.split length |> Mixing.centre
    0.5 * sqrt (centred.pooled / Mixing.effectiveSize centred)

/// The log densities to integrate, with the cost of one. On tall data only heavy rows leave a tail, and the scalable
/// sampler's surrogate has those exactly.
let private integrand (posterior: Posterior) (run: Run) : (float[][] -> float[]) * float =
    if run.summary.sampler = Sampler.Scalable then
        let surrogate = posterior.Surrogate ignore

        let heavyShare =
            float surrogate.remainders.HeavyRows / float posterior.likelihood.Rows

        Array.map (fun b -> surrogate.logLikelihood b + posterior.density.logDensity b),
        1.0 + heavyShare * posterior.likelihood.Work
    else
        posterior.LogDensities, posterior.likelihood.Work

/// Each coefficient whose moments cannot be trusted, and why. Unless the chains have mixed, only those that lack one.
let find (posterior: Posterior) (run: Run) (hasMixed: bool) : (Marginal * Finding)[] =
    let marginals, length = run.summary.diagnosis.Value.marginals, run.summary.Draws
    let laplace, p = posterior.Laplace ignore, marginals.Length
    let coefficients = p - posterior.likelihood.Family.Shapes
    let blocks = run.history |> List.rev |> List.toArray

    let position (draw: int) =
        History.position p (draw / length) (draw % length) blocks
        |> posterior.likelihood.OfUser

    let drawsOf j =
        History.gather (Array.init run.summary.Chains id) length j run.history

    let probe j =
        let draws = drawsOf j

        let furthest =
            position (
                Seq.init draws.Length id
                |> Seq.maxBy (fun k -> abs (draws[k] - laplace.centre[j]))
            )

        if
            posterior.likelihood.Work < CostlyWork
            || abs (furthest[j] - laplace.centre[j]) > FarOut * laplace.sds.Value[j]
        then
            Double.MinNumber(soleIndex posterior j, coneIndex posterior furthest), heaviest posterior furthest j
        else
            infinity, ([||], infinity)

    let indices, directions = Array.init coefficients probe |> Array.unzip

    // Another mode looks like a heavy tail to the probe, and is too narrow for the grid.
    let isUnimodal = (posterior.Modes ignore).weighted.Length = 1

    let integrated =
        Array.init coefficients id
        |> Array.filter (fun j -> isUnimodal || indices[j] < HeavyFall)
        |> Array.filter (fun j -> hasMixed && snd directions[j] < HeavyFall && indices[j] > 2.01)
        |> Array.sortBy (fun j -> snd directions[j])
        |> Array.truncate MostIntegrated

    let judge j =
        let marginal, allowed = marginals[j], tolerance marginals[j].EssBulk

        let sd, error =
            if Array.contains j integrated then
                integratedSd (integrand posterior run) position (drawsOf j) marginal (j, fst directions[j])
            else
                nan, nan

        if indices[j] <= 1.01 then
            Some Finding.NoMean
        elif indices[j] <= 2.01 then
            Some Finding.NoVariance
        elif abs (marginal.Sd - sd) > max (allowed * sd) (2.0 * error) then
            Some(Finding.TailMissed sd)
        elif not hasMixed || 4.0 * error < allowed * sd then
            None
        else
            Some(sdError length marginal (drawsOf j))
            |> Option.filter (fun error -> error > max 0.04 (0.5 * allowed))
            |> Option.map Finding.SdUnsettled

    Array.init coefficients id
    |> Array.choose (fun j -> judge j |> Option.map (fun finding -> marginals[j], finding))
