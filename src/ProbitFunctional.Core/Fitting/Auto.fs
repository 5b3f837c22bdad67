/// The default method. It ends at the same maximum as the others, in as few passes over the rows as it can.
module internal ProbitFunctional.Auto

open System
open ProbitFunctional.Kernels

/// Newton's method on a subsample, until the step is small beside the subsample's own error. It gives the estimate
/// and the information.
let private tryFitFew (few: Design) (start: float[]) : (float[] * float[]) option =
    let evaluate = Points.sum few Curvature.Observed

    let rec climb (stepsLeft: int) (point: Point) =
        match point.Step with
        | Some step when
            Points.decrement point < sqrt (float few.Columns)
            && Points.reach few point < 0.25
            ->
            Some(Vectors.addScaled 1.0 step point.Position, point.Matrix)
        | Some step when stepsLeft > 0 ->
            Halving.tryStep few evaluate point step
            |> Option.bind (fun (_, next) -> climb (stepsLeft - 1) (Points.solve few next))
        | _ -> None

    evaluate start |> Points.solve few |> climb 8

/// A better place than the start: the subsample's fit, or the default start in place of a far one.
let private tryLeap (model: Model) (from: Point) : Point option =
    let design = model.Basis.Design
    let origin = Points.origin model

    let withEveryRow (few: Design) (position: float[], information: float[]) =
        let matrix = Vectors.scale (float design.Tiles / float few.Tiles) information

        match Cholesky.TryFactor(matrix, design.Columns, Points.LeastPivot) with
        | null -> Points.sum design Curvature.Observed position
        | factor ->
            Points.sum design Curvature.Unknown position
            |> Points.withCurvature Curvature.Carried matrix (Some factor)

    Subsample.tryTake design
    |> Option.bind (fun few -> tryFitFew few origin |> Option.map (withEveryRow few))
    |> Option.orElseWith (fun () ->
        if from.Position = origin then
            None
        else
            Some(Points.sum design Curvature.Observed origin))
    |> Option.filter (Halving.isClearlyHigher design from)

/// Fisher scoring converges only linearly off the canonical link. So go over to Newton's method once a step is halved
/// or shrinks by less than a factor of 4, or the maximum is near.
let private fisherThenNewton (model: Model) (state: FitState) (here: Point) : FitState =
    let design = model.Basis.Design
    let next = Textbook.fisher model state
    let decrement = Points.decrement next.point

    if next.halvings = 0 && decrement > 1.0 && 4.0 * decrement < Points.decrement here then
        next
    else
        { States.next model state next.halvings (Points.require design Curvature.Observed next.point) with
            impasse = next.impasse
        }

/// A pass that sums only the score is cheap, so the curvature is carried from step to step for as long as that takes
/// less work than summing a new one.
let private reuseInformation (model: Model) (state: FitState) (here: Point) : FitState =
    let design = model.Basis.Design
    let decrement = Points.decrement here

    // The share of the distance that the last step left, and so the next will. A new curvature has no last step, and
    // is wrong by about as much as the predictor is.
    let shrinkage =
        if Double.IsFinite here.LastStep then
            decrement / here.LastStep
        else
            decrement / sqrt design.Totals.Observations

    let stepsLeft = log (States.Accuracy / state.distance) / log shrinkage

    // What the information adds to a pass, in passes; as measured by the benchmarks.
    let informationCost = float design.Layout.Dense.Length / 20.0

    // The last pass must sum the expected information, for the standard errors.
    let isLast = state.distance * shrinkage * max 1.0 informationCost < States.Accuracy

    let evaluate (position: float[]) =
        let point =
            { Points.sum design (if isLast then Curvature.Expected else Curvature.Unknown) position with
                LastStep = decrement
            }

        (if shrinkage > 0.05 then
             Points.tryLearn Curvature.Carried here point
         else
             None)
        |> Option.defaultWith (fun () -> Points.withCurvature Curvature.Carried here.Matrix here.Factor point)

    if state.halvings = 0 && shrinkage < 0.5 && stepsLeft < 3.0 + informationCost then
        Halving.advance model evaluate state here here.Step
    else
        Halving.advance model (Points.sum design Curvature.Observed) state here here.Step

let step (model: Model) (state: FitState) : FitState =
    let design = model.Basis.Design
    let here = States.pointOf model state

    match (if state.iteration = 0 then tryLeap model here else None), here.Curvature with
    | Some point, _ -> States.next model state 0 point
    | None, Curvature.Expected -> fisherThenNewton model state here
    | None, (Curvature.Observed | Curvature.Carried) when (Subsample.tryTake design).IsSome ->
        reuseInformation model state here
    | None, _ -> Textbook.newton model state
