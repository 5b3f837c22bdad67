/// The default method. It ends at the same maximum as the others, in as few passes over the rows as it can.
module internal ProbitFunctional.Auto

open System

/// The fit of a subsample, until the step is small beside the subsample's own error, evaluated on all rows.
let private trySubsampleFit (model: Model) (few: Design) : Evaluation option =
    let design, objective = model.Basis.Design, Likelihoods.objective few

    let isClose (here: Evaluation) =
        Evaluations.decrement here < sqrt (float few.Parameters)
        && Evaluations.predictorChange objective here < 0.25

    let start =
        Likelihoods.atStart few objective model.Basis.Gram Curvature.Observed model.start.Value

    // A few cheap steps come so near that one pass with the information is usually enough.
    let near =
        Optimiser.bfgsPath objective start
        |> Optimiser.follow isClose 4
        |> Result.defaultWith id

    let step = near.Step.Value |> Option.filter (fun _ -> isClose near)

    objective.Evaluate Curvature.Observed (Option.foldBack (Vectors.addScaled 1.0) step near.Position)
    |> Optimiser.path objective
    |> Optimiser.follow isClose 8
    |> Result.toOption
    |> Option.map (fun close ->
        let position = Vectors.addScaled 1.0 close.Step.Value.Value close.Position

        Vectors.scale (float design.Tiles / float few.Tiles) close.Information.Entries
        |> Informations.tryOfMatrix Likelihoods.LeastPivot design.Parameters
        |> function
            // A shape on its floor is held or not by the score, so its information cannot be kept.
            | Some information when Double.IsInfinity design.Family.ShapeFloor ->
                model.Likelihood.Evaluate Curvature.None position
                |> Evaluations.withInformation Curvature.Estimated information
            | _ -> model.Likelihood.Evaluate Curvature.Observed position)

/// A better place than the start: the subsample's fit, or the default start in place of a far one.
let private tryBetterStart (model: Model) (from: Evaluation) : Evaluation option =
    Rows.trySubsample model.Basis.Design
    |> Option.bind (trySubsampleFit model)
    |> Option.orElseWith (fun () ->
        if from.Position = model.start.Value then
            None
        else
            Some(model.Likelihood.Evaluate Curvature.Observed model.start.Value))
    |> Option.filter (Optimiser.isClearlyHigher from)

/// Newton's method. The step that is sure to arrive keeps its information, and sums the expected one in its place, which
/// the standard errors need.
let private newton (model: Model) (here: Evaluation) : Optimiser.Ascent option =
    let arrive (position: float[]) =
        model.Likelihood.Evaluate Curvature.Expected position
        |> Evaluations.withInformation Curvature.Estimated here.Information

    let isLast =
        here.Curvature = Curvature.Observed
        && model.Design.Family.IsLogConcave
        && not model.Design.Family.IsCanonical
        && Evaluations.decrement here * Evaluations.predictorChange model.Likelihood here < States.Accuracy
        && Evaluations.predictorChange model.Likelihood here < 1e-4

    if isLast then
        Optimiser.ascendBy model.Likelihood arrive here here.Step.Value
    else
        Optimiser.newton model.Likelihood here

/// A pass that sums only the score is cheap, so the information is kept from step to step for as long as that takes
/// less work than summing a new one.
let private reuseInformation (model: Model) (state: FitState) (here: Evaluation) : Optimiser.Ascent option =
    let design, objective = model.Basis.Design, model.Likelihood
    let decrement = Evaluations.decrement here

    // The share of the distance that the last step left, and so the next will. A new information has no last step, and
    // is wrong by about as much as the predictor is.
    let shrinkage =
        if Double.IsFinite state.lastDecrement then
            decrement / state.lastDecrement
        else
            decrement / sqrt model.Observations

    let steps (distance: float) (share: float) =
        log (States.Accuracy / distance) / log share

    // What the information adds to a pass, in passes; as measured by the benchmarks.
    let informationCost =
        0.5
        + float design.Layout.Dense.Length / 25.0 * (1.0 + float design.Family.Blocks)
          / 2.0

    // A new information would be summed one step on, and would leave the steps from there.
    let costOfRenewing =
        1.0
        + informationCost
        + max 1.0 (steps (state.distance * shrinkage) (min 0.5 (decrement * shrinkage / sqrt model.Observations)))

    // The last pass must sum the expected information, for the standard errors, and a wrong guess wastes that. The
    // decrement falls more steadily than the distance, so it needs less of a margin.
    let isLast =
        min (state.distance * max 1.0 informationCost) (2.0 * decrement) * shrinkage < States.Accuracy

    let evaluate (position: float[]) =
        let next =
            objective.Evaluate (if isLast then Curvature.Expected else Curvature.None) position

        (if shrinkage > 0.05 then
             Optimiser.tryBfgsUpdate here next
         else
             None)
        |> Option.defaultWith (fun () -> Evaluations.withInformation Curvature.Estimated here.Information next)

    if
        state.halvings = 0
        && shrinkage < 0.5
        && steps state.distance shrinkage < costOfRenewing
    then
        Optimiser.ascendBy objective evaluate here here.Step.Value
    else
        Optimiser.newton objective here

let step (model: Model) (state: FitState) : FitState =
    let design, objective = model.Basis.Design, model.Likelihood
    let here = States.evaluationOf model objective state

    let reuses =
        Double.IsInfinity design.Family.ShapeFloor && (Rows.trySubsample design).IsSome

    match
        (if state.iteration = 0 then
             tryBetterStart model here
         else
             None),
        here.Curvature
    with
    | Some better, _ -> States.after model objective state here (Some { Next = better; Halvings = 0 })
    | None, Curvature.Expected -> Optimiser.newton objective here |> States.after model objective state here
    | None, (Curvature.Observed | Curvature.Estimated) when reuses ->
        let next =
            reuseInformation model state here |> States.after model objective state here

        if next.evaluation.Curvature = Curvature.Estimated then
            { next with
                lastDecrement = Evaluations.decrement here
            }
        else
            next
    | None, _ ->
        let here = States.require model Curvature.Observed here
        newton model here |> States.after model objective state here
    |> States.atHighest model objective state here
