/// The default method. It ends at the same maximum as the others, in as few passes over the rows as it can.
module internal ProbitFunctional.Auto

open ProbitFunctional.Kernels

/// Newton's method on a subsample, until the step is small beside the subsample's own error.
let private tryFitFew (few: Design) (start: float[]) : float[] option =
    let evaluate = Points.sum few Curvature.Observed

    let rec climb (stepsLeft: int) (point: Point) =
        match point.Step with
        | Some step when
            Points.decrement point < sqrt (float few.Columns)
            && Points.reach few point < 0.25
            ->
            Some(Vectors.addScaled 1.0 step point.Position)
        | Some step when stepsLeft > 0 ->
            Halving.tryStep few evaluate point step
            |> Option.bind (fun (_, next) -> climb (stepsLeft - 1) (Points.solve few next))
        | _ -> None

    evaluate start |> Points.solve few |> climb 8

/// A better place than the start: the subsample's fit, or the default start in place of a far one.
let private tryLeap (model: Model) (from: Point) : Point option =
    let design = model.Basis.Design
    let origin = Points.origin model

    Subsample.tryTake design
    |> Option.bind (fun few -> tryFitFew few origin)
    |> Option.orElse (if from.Position = origin then None else Some origin)
    |> Option.map (Points.sum design Curvature.Observed)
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

/// Close to the maximum the information hardly changes, so a pass need sum only the score. The pass that is likely to
/// be the last sums the expected information, which the standard errors need.
let private reuseInformation (model: Model) (state: FitState) (here: Point) : FitState =
    let design = model.Basis.Design
    let decrement = Points.decrement here

    // How much the last step shrank the distance, and so the next will; a fresh information does better.
    let shrinkage =
        if here.Curvature = Curvature.Carried then
            decrement / here.LastStep
        else
            decrement / sqrt design.Totals.Observations

    let evaluate (position: float[]) =
        let wanted =
            if state.distance * shrinkage < States.Accuracy then
                Curvature.Expected
            else
                Curvature.Unknown

        { Points.sum design wanted position with
            LastStep = decrement
        }
        |> Points.withCurvature Curvature.Carried here.Matrix here.Factor

    if state.halvings = 0 && shrinkage < 0.02 then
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
