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

/// Average marginal effects, each with the diagnostics of its own draws.
let effects (sample: Sample) (rows: IEffectRows) (cancellation: CancellationToken) : ImmutableArray<Marginal> =
    let family = sample.Posterior.Model.Design.Family
    let values = EffectDraws.Average(family, rows, draws sample, cancellation)

    let drawsOf (effect: int) =
        values |> Array.map (fun row -> row[effect])

    Marginals.ofMany Environment.ProcessorCount sample.Level (sample.Chains, sample.DrawsPerChain) rows.Names drawsOf
