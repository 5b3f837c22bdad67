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

/// Effects or margins, each with the diagnostics of its own draws.
let averages (sample: Sample) (rows: IEffectRows) (cancellation: CancellationToken) : ImmutableArray<Marginal> =
    let means = MeanFunction.Of sample.Posterior.Model.Design

    let values =
        EffectDraws.Average(means, rows, Array.map means.Own (draws sample), cancellation)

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
