/// Functions of a posterior's coefficients, summarised over its draws.
module internal ProbitFunctional.PosteriorEffects

open System
open System.Collections.Immutable
open System.Threading
open ProbitFunctional.Kernels

/// Every draw's coefficients: the first chain's, then the second's.
let draws (sample: Sample) : float[][] =
    let length = sample.DrawsPerChain
    Array.init (sample.Chains * length) (fun k -> sample.Position(k / length, k % length).AsSpan().ToArray())

/// Summarises each named quantity, whose values at the draws `drawsOf` gives by its number.
let summarise (sample: Sample) (names: string[]) (drawsOf: int -> float[]) : ImmutableArray<Marginal> =
    Marginals.ofMany (Resources.processors ()) sample.Level (sample.Chains, sample.DrawsPerChain) names drawsOf

/// The rows that the first try takes for the part of an average that is not linear.
[<Literal>]
let private FewRows = 2048L

/// The draws at which a try is held to the average over all rows, and the error that it may have there, in posterior
/// standard deviations: the Monte Carlo error of 10,000 independent draws.
[<Literal>]
let private CheckedDraws = 24

[<Literal>]
let private LargestError = 0.01

/// The averages at each draw, for about the price of a few passes. Their value and gradient at the mean draw come from
/// all rows, and only what is left from a share of the tiles, which grows until the result passes its check.
let private byControlVariates
    (means: MeanFunction)
    (rows: IEffectRows)
    (rowCount: int64)
    (draws: float[][])
    (cancellation: CancellationToken)
    : float[][] =
    let centre =
        Vectors.combine draws[0].Length (Array.create draws.Length (1.0 / float draws.Length)) draws

    let whole = EffectGradients.Average(means, rows, centre, cancellation)

    let approximate (spacing: int64) (points: float[][]) =
        let few = SpacedEffectRows(rows, int spacing)
        let part = EffectGradients.Average(means, few, centre, cancellation)
        let gaps = Array.map2 Vectors.subtract whole.Gradients part.Gradients

        EffectDraws.Average(means, few, points, cancellation)
        |> Array.mapi (fun d values ->
            let change = Vectors.subtract points[d] centre

            values
            |> Array.mapi (fun k value -> value + whole.Values[k] - part.Values[k] + Vectors.dot gaps[k] change))

    let probes =
        Array.init CheckedDraws (fun k -> draws[k * draws.Length / CheckedDraws])

    let exact = EffectDraws.Average(means, rows, probes, cancellation)

    let passes (spacing: int64) =
        let found = approximate spacing probes

        Seq.init whole.Values.Length id
        |> Seq.forall (fun k ->
            let spread =
                Vectors.norm (exact |> Array.map (fun values -> values[k] - whole.Values[k]))

            let error =
                Vectors.norm (Array.map2 (fun (a: float[]) (b: float[]) -> a[k] - b[k]) found exact)

            error <= LargestError * spread || not (Double.IsFinite spread))

    Seq.initInfinite (fun k -> rowCount / FewRows >>> 2 * k)
    |> Seq.takeWhile (fun spacing -> spacing > 1L)
    |> Seq.tryFind passes
    |> Option.map (fun spacing -> approximate spacing draws)
    |> Option.defaultWith (fun () -> EffectDraws.Average(means, rows, draws, cancellation))

/// Effects or margins, each with the diagnostics of its own draws.
let averages (sample: Sample) (rows: IEffectRows) (cancellation: CancellationToken) : ImmutableArray<Marginal> =
    let means = MeanFunction.Of sample.Posterior.Model.Design
    let draws = Array.map means.Own (draws sample)

    let values =
        if sample.Sampler = Sampler.Scalable && draws.Length > 10 * CheckedDraws then
            byControlVariates means rows sample.Posterior.Model.Rows draws cancellation
        else
            EffectDraws.Average(means, rows, draws, cancellation)

    let estimand (k: int) = rows.Estimands[k / means.Count]

    let names =
        Array.init (rows.Estimands.Count * means.Count) (fun k -> means.NameOf(k % means.Count, (estimand k).Name))

    let fault (k: int) =
        values
        |> Array.forall (fun row -> Double.IsFinite row[k])
        |> DeltaMethod.notFinite rows (estimand k)

    let faults = Array.init names.Length fault

    let drawsOf (k: int) =
        values |> Array.map (fun row -> if faults[k].IsSome then nan else row[k])

    summarise sample names drawsOf
    |> Seq.mapi (fun k marginal -> marginal.OrWarning(Option.toObj faults[k]))
    |> ImmutableArray.CreateRange

/// The same averages at no more than so many evenly spaced draws, which is enough for a plot.
let thinned
    (sample: Sample)
    (most: int)
    (rows: IEffectRows)
    (cancellation: CancellationToken)
    : ImmutableArray<Marginal> =
    let length = sample.DrawsPerChain
    let total = int64 sample.Chains * int64 length
    let count = int (min (int64 most) total)

    let draw (k: int) =
        let place = int (int64 k * total / int64 count)
        sample.Position(place / length, place % length).AsSpan().ToArray()

    let means = MeanFunction.Of sample.Posterior.Model.Design

    let values =
        EffectDraws.Average(means, rows, Array.init count (draw >> means.Own), cancellation)

    let names = Array.create (rows.Estimands.Count * means.Count) ""
    Marginals.ofMany 1 sample.Level (1, count) names (fun k -> values |> Array.map (fun row -> row[k]))
