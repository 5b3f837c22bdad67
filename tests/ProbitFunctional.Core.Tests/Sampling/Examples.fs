/// A small skewed posterior, every kind of proposal, and the two classic faults of a Metropolis–Hastings step.
module ProbitFunctional.Tests.Sampling.Examples

open System
open System.Collections.Immutable
open MathNet.Numerics.Distributions
open ProbitFunctional
open ProbitFunctional.FSharp

let doses = [| -1.5; -0.5; 0.0; 0.3; 0.8; 1.0; 1.6; 2.5 |]
let deaths = [| 0.0; 0.0; 1.0; 0.0; 1.0; 1.0; 1.0; 1.0 |]

let column (values: float[]) =
    array2D [ for value in values -> [ value ] ]

let skewed =
    Model.probit (column doses) deaths |> Posterior.withPrior (Prior.normal 0.0 2.0)

let private drift (from: ImmutableArray<float>) (random: Random) =
    [| for value in from -> Normal.Sample(random, 0.7 * value + 0.3, 0.6) |]

let private driftDensity (from: ImmutableArray<float>) (target: ImmutableArray<float>) =
    Seq.map2 (fun a b -> Normal.PDFLn(0.7 * a + 0.3, 0.6, b)) from target |> Seq.sum

/// An asymmetric proposal whose density ratio is left out.
let uncorrected = Proposal.symmetric drift

let proposals =
    Map
        [
            "random walk", Proposal.randomWalk 0.7
            "shaped", Proposal.shaped 1.5
            "single site", Proposal.singleSite 1.0
            "tailored", Proposal.tailored 4.0
            "tailored with a tail heavier than Cauchy's", Proposal.tailored 0.8
            "tailored at the MLE", Proposal.tailoredAtMle 4.0
            "Hamiltonian", Proposal.hamiltonian 0.9
            "scalable", Proposal.scalable
            "asymmetric", Proposal.custom drift driftDensity
        ]

let proposalNames () =
    proposals.Keys |> Seq.map (fun name -> [| name :> obj |])

/// A random-walk step that accepts when `scale U` is below the log ratio. It is right when `scale` is `log`.
let plainStep (scale: float -> float) (random: Random) (posterior: Posterior) (state: ChainState) =
    let offered = [| for value in state.Position -> Normal.Sample(random, value, 0.7) |]

    if scale (random.NextDouble()) < posterior.LogDensity offered - state.LogPosterior then
        Chain.startAt posterior offered 0UL
    else
        state

/// The states after each of so many steps.
let walk (steps: int) (step: ChainState -> ChainState) (start: ChainState) =
    Array.scan (fun state _ -> step state) start [| 1..steps |] |> Array.tail
