/// Makes states from evaluations, and measures how far each is from the maximum.
module internal ProbitFunctional.States

open System

/// The default rule's bound on the distance. The promise is 1e-7, and the distance is an estimate.
[<Literal>]
let Accuracy = 3e-8

let require (model: Model) (curvature: Curvature) (here: Evaluation) : Evaluation =
    Likelihoods.require model.Basis.Design model.Likelihood curvature here

/// What a state's steps climb.
let objectiveOf (model: Model) (state: FitState) : Objective =
    if state.isPenalised then
        Jeffreys.penalise model.Basis model.Likelihood
    else
        model.Likelihood

/// The largest share of max(size, standard error) that an estimate still has to move, by the full step.
let private distanceBy (model: Model) (coefficients: float[]) (here: Evaluation) : float =
    match here.Step.Value with
    | Some step when Double.IsFinite here.Value ->
        let decrement = Evaluations.decrement here
        let moves = Units.changeToUser model.Basis here.Position step

        let relative =
            Vectors.largest moves.Length (fun j ->
                if moves[j] = 0.0 then
                    0.0
                else
                    abs (moves[j] / coefficients[j]))

        // Relative moves count only close to the maximum, and standard errors only where the weights have settled.
        max (min decrement (max relative (1e-4 * decrement))) (0.03 * Evaluations.predictorChange model.Likelihood here)
    | _ -> infinity

/// A small step of Fisher scoring is checked against Newton's, and one by an estimated curvature against Fisher's.
/// Until that check, an estimated curvature never shows the promised accuracy. A penalised step has no such check.
let private distance (model: Model) (isPenalised: bool) (coefficients: float[]) (here: Evaluation) : float =
    match distanceBy model coefficients here, here.Curvature with
    | distance, _ when isPenalised -> 10.0 * distance
    | small, Curvature.Expected when small <= Accuracy ->
        distanceBy model coefficients (require model Curvature.Observed here)
    | small, Curvature.Estimated when small <= Accuracy ->
        Evaluations.withInformation Curvature.Expected here.Expected.Value here
        |> distanceBy model coefficients
        |> max small
    | distance, Curvature.Estimated -> max distance (4.0 * Accuracy)
    | distance, _ -> distance

/// Separation is decided by the data. These signs only say when the question is worth its cost.
let private isSeparated (model: Model) (iteration: int) (here: Evaluation) : bool =
    let isFlat =
        Evaluations.decrement here < 1e-5
        && Evaluations.predictorChange model.Likelihood here > 1e-3

    iteration > 0 && (isFlat || iteration >= 25) && model.Separation.IsSome

let private at (model: Model) (isPenalised: bool) (iteration: int) (here: Evaluation) : FitState =
    let coefficients = Units.toUser model.Basis here.Position
    let struct (value, derivative) = Likelihoods.reported model.Design here.Value

    {
        iteration = iteration
        coefficients = Units.markAliased model.Basis coefficients
        previous = [||]
        logLikelihood = value
        logLikelihoodChange = infinity
        score = Units.gradientToUser model.Basis here.Position (Vectors.scale derivative here.Score)
        halvings = 0
        distance = distance model isPenalised coefficients here
        impasse =
            if not isPenalised && isSeparated model iteration here then
                Impasse.Separated
            else
                Impasse.None
        design = model.Basis.Design
        evaluation = here
        isPenalised = isPenalised
        isSearched = false
        lastDecrement = infinity
    }

let start (model: Model) (position: float[]) : FitState =
    // On many rows the default method never uses the information at the start.
    if (Rows.trySubsample model.Basis.Design).IsSome then
        model.Likelihood.Evaluate Curvature.None position
    else
        Likelihoods.atStart model.Basis.Design model.Likelihood model.Basis.Gram Curvature.Expected position
    |> at model false 0

/// The state that a step led to, from this one's evaluation. Without an ascent, the fit has stalled.
let after
    (model: Model)
    (objective: Objective)
    (state: FitState)
    (from: Evaluation)
    (ascent: Optimiser.Ascent option)
    : FitState =
    let reached = ascent |> Option.fold (fun _ ascent -> ascent.Next) from
    let next = at model objective.IsPenalised (state.iteration + 1) reached
    let struct (before, _) = Likelihoods.reported model.Design from.Value

    { next with
        previous = state.coefficients
        logLikelihoodChange =
            if not (Double.IsFinite from.Value) then
                infinity
            elif model.Design.Family.HasDispersion then
                abs (next.logLikelihood - before)
            else
                abs (reached.Value - from.Value)
        halvings = ascent |> Option.fold (fun _ ascent -> ascent.Halvings) Optimiser.MostHalvings
        impasse = if ascent.IsNone then Impasse.Stalled else next.impasse
        isSearched = state.isSearched && state.isPenalised = objective.IsPenalised
    }

/// The objective at a state. One that climbed another objective, or came from other rows, is evaluated again.
let evaluationOf (model: Model) (objective: Objective) (state: FitState) : Evaluation =
    let own = state.evaluation

    if obj.ReferenceEquals(state.design, model.Basis.Design) then
        if state.isPenalised = objective.IsPenalised then
            own
        else
            objective.Evaluate Curvature.None own.Position
    else
        let coefficients = Models.checkCoefficients model "The state" state.coefficients

        // A copy of the model, such as one with other threads, has the same working parameters and the same value.
        let isCopy =
            own.Position.Length = model.Basis.Design.Parameters
            && Units.toUser model.Basis own.Position = coefficients

        match
            objective.Evaluate
                Curvature.None
                (if isCopy then
                     own.Position
                 else
                     Units.toWorking model.Basis coefficients)
        with
        | again when isCopy && again.Value = own.Value && again.Score = own.Score -> own
        | again -> again

/// Once a climb is within a standard error of a maximum that may not be the only one, goes to the highest.
let atHighest (model: Model) (objective: Objective) (state: FitState) (from: Evaluation) (next: FitState) : FitState =
    if
        objective.IsConcave
        || next.isSearched
        || not (Evaluations.decrement next.evaluation < 1.0)
    then
        next
    else
        let moved =
            match Maxima.tryHigher model.Basis.Design model.Likelihood objective model.start.Value next.evaluation with
            | Some higher -> after model objective state from (Some { Next = higher; Halvings = 0 })
            | None -> next

        { moved with isSearched = true }
