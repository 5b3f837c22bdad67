/// Takes a step, and halves it for as long as it would lower the objective.
module internal ProbitFunctional.Halving

open System
open ProbitFunctional.Kernels

[<Literal>]
let MostHalvings = 40

/// The rounding error of the objective: that of its sum, and that which comes in through η.
let private rounding (design: Design) (point: Point) : float =
    let largestEta =
        Vectors.total design.Columns (fun j -> abs point.Position[j] * design.Totals.Extents[j])

    1e-13 * abs point.Value
    + min (1e-15 * largestEta * point.Pass.SlopeSizes) (1e-10 * (1.0 + abs point.Value))

let isClearlyHigher (design: Design) (from: Point) (trial: Point) : bool =
    Double.IsFinite trial.Value
    && (not (Double.IsFinite from.Value)
        || trial.Value - from.Value > rounding design from)

let private isNoLower (design: Design) (from: Point) (trial: Point) : bool =
    if abs (trial.Value - from.Value) <= rounding design from then
        // The values cannot tell, but the mean of the two slopes along the step can. Without this, Fisher scoring
        // may circle the maximum for ever.
        let step = Vectors.subtract trial.Position from.Position
        let before = Vectors.dot from.Gradient step
        before + Vectors.dot trial.Gradient step >= 0.0 || abs before < 1e-20
    else
        isClearlyHigher design from trial

/// The first of step, step / 2, step / 4 … that does not go down, with the number of halvings.
let tryStep (design: Design) (evaluate: float[] -> Point) (from: Point) (step: float[]) : (int * Point) option =
    let rec attempt (halvings: int) =
        let trial =
            evaluate (Vectors.addScaled (Math.ScaleB(1.0, -halvings)) step from.Position)

        if isNoLower design from trial && Vectors.isFinite trial.Gradient then
            Some(halvings, trial)
        elif halvings < MostHalvings then
            attempt (halvings + 1)
        else
            None

    if Vectors.isFinite step && Double.IsFinite from.Value then
        attempt 0
    else
        None

/// Where the weights have underflowed or overflowed there is no step to halve. The default start may then be higher;
/// if not, Levenberg's damping makes the information regular.
let private tryRescue (model: Model) (evaluate: float[] -> Point) (from: Point) : Point option =
    let design = model.Basis.Design
    let p = design.Columns

    let damped (damping: float) =
        let ridge (at: int) =
            if at % (p + 1) = 0 then
                damping * design.Totals.Squares[at / p]
            else
                0.0

        let matrix =
            Vectors.init (p * p) (fun at -> ridge at + if from.Matrix.Length > 0 then from.Matrix[at] else 0.0)

        Cholesky.TryFactor(matrix, p, 1e-14)
        |> Option.ofObj
        |> Option.map (fun factor -> Vectors.addScaled 1.0 (factor.Solve from.Gradient) from.Position)

    seq {
        Points.origin model
        yield! seq { for power in -16..2..16 -> 10.0 ** float power } |> Seq.choose damped
    }
    |> Seq.map evaluate
    |> Seq.tryFind (isClearlyHigher design from)

/// The state that a step leads to from a state's point.
let advance
    (model: Model)
    (evaluate: float[] -> Point)
    (state: FitState)
    (from: Point)
    (step: float[] option)
    : FitState =
    let taken =
        step
        |> Option.bind (tryStep model.Basis.Design evaluate from)
        |> Option.orElseWith (fun () -> tryRescue model evaluate from |> Option.map (fun point -> MostHalvings, point))

    match taken with
    | Some(halvings, point) -> States.next model state halvings point
    | None ->
        { States.next model state MostHalvings from with
            impasse = Impasse.Stalled
        }
