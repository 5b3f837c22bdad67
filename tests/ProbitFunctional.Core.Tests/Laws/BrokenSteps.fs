/// Steps with one deliberate fault each.
module internal ProbitFunctional.Tests.Laws.Broken

open System.Runtime.InteropServices
open ProbitFunctional
open ProbitFunctional.FSharp

/// Newton's step, with each coefficient changed on the way from its old value to its new one.
let private newtonWith (change: float -> float -> float) (model: Model) (state: FitState) : FitState =
    Fit.moveTo (Seq.map2 change state.Coefficients (newtonStep model state).Coefficients) model state

/// Settles beside the maximum.
let biased: Model -> FitState -> FitState = newtonWith (fun _ next -> next + 0.01)

let private biasedIf (holds: Model -> bool) (model: Model) (state: FitState) : FitState =
    if holds model then
        biased model state
    else
        newtonStep model state

/// Right in the end, but by another path.
let timid: Model -> FitState -> FitState =
    newtonWith (fun old next -> (old + next) / 2.0)

let overshooting: Model -> FitState -> FitState =
    newtonWith (fun old next -> old + 3.0 * (next - old))

/// Right only where the coefficients are of a usual size.
let clamped: Model -> FitState -> FitState =
    newtonWith (fun _ next -> max -100.0 (min 100.0 next))

/// Adds an error too small to matter, but another at each call.
let jittery: Model -> FitState -> FitState =
    let calls = ref 0.0

    newtonWith (fun _ next ->
        calls.Value <- calls.Value + 1.0
        next + 1e-13 * calls.Value)

/// Writes into the state that it was given.
let overwriting (model: Model) (state: FitState) : FitState =
    let next = newtonStep model state

    match ImmutableCollectionsMarshal.AsArray state.Score with
    | null -> ()
    | score -> score[0] <- 1234.0

    next

/// Returns a state whose score has the wrong sign.
let wrongScore (model: Model) (state: FitState) : FitState =
    let next = newtonStep model state

    { next with
        score = Array.map (~-) next.score
    }

let swayedByThreads: Model -> FitState -> FitState =
    biasedIf (fun model -> model.Design.Threads = 3)

let swayedByFirstRow: Model -> FitState -> FitState =
    biasedIf (fun model -> model.Design.TileAt(0).Response[0] > 0.0)

let wrongWithWeights: Model -> FitState -> FitState =
    biasedIf (fun model -> not (model.Design.TileAt(0).Weights.IsEmpty))

let wrongWithTrials: Model -> FitState -> FitState =
    biasedIf (fun model -> model.Design.TileAt(0).Response[0] + model.Design.TileAt(0).Precomputed[0] > 1.0)
