namespace ProbitFunctional

open System

/// Whether a fit's last state can be trusted, and why.
[<NoEquality; NoComparison>]
type internal Verdict =
    {
        Status: Status
        Message: string
        Separation: Separation option
        Warnings: Warning[]
    }

module internal Verdicts =
    /// What the default stop rule promises.
    [<Literal>]
    let PromisedAccuracy = 1e-7

    let private steps (state: FitState) : string =
        string<int> state.Iteration
        + (if state.Iteration = 1 then " iteration" else " iterations")

    let private withObserved (model: Model) (state: FitState) : Evaluation =
        if state.isPenalised then
            state.evaluation
        else
            States.require model Curvature.Observed state.evaluation

    let private shortfall (model: Model) (state: FitState) : string =
        let here = withObserved model state

        match here.Step.Value with
        | Some step ->
            let moves = Units.changeToUser model.Basis here.Position step |> Array.map abs
            let j = Array.IndexOf(moves, Array.max moves) |> max 0
            $"By Newton's next step, the estimates are about {Text.digits 2 (Evaluations.decrement here)} standard errors from the maximum, and {Text.printable model.Names[j]} would move by {Text.digits 2 moves[j]}."
        | None -> "The information is singular here, so the distance to the maximum is unknown."

    let private stuckAdvice (model: Model) (state: FitState) : string =
        let family = model.Design.Family

        if not (Double.IsFinite state.evaluation.Value) && family.Conditions = 0 then
            "Some row's mean is outside the family's range here. Give a start at which none is, or use the log link."
        elif family.Conditions = 0 && not family.IsCanonical then
            "The likelihood may be highest where some row's mean leaves the family's range. Try the log link."
        else
            "Rounding error stops the fit here: look for extreme values in the columns, weights and offset, or use "
            + (if Jeffreys.suits model.Design && not state.isPenalised then
                   "Firth's method or a prior."
               else
                   "a prior.")

    let private notConverged (model: Model) (state: FitState) (ending: Ending) (isStuck: bool) : string =
        let advice =
            if ending.Cause = Cause.Interruption then
                ""
            elif isStuck then
                $" {shortfall model state} {stuckAdvice model state}"
            elif state.distance <= PromisedAccuracy then
                " The estimates seem to be at the maximum, but a limit is no test of that: add a tolerance."
            else
                $" {shortfall model state} Allow more iterations, or use the default method, start and stop rule."

        $"Not converged: the fit ended after {steps state}, by {ending.Rule}.{advice}"

    /// A rule may be met far from the maximum, and the next step may not show it. So the climb is finished, to measure.
    let private tryFarFromMaximum (model: Model) (state: FitState) : string option =
        let objective, here = States.objectiveOf model state, state.evaluation

        let top =
            if objective.IsConcave || state.isSearched then
                None
            else
                Maxima.tryHigher model.Basis.Design model.Likelihood objective model.start.Value here
            |> Option.orElseWith (fun () ->
                if state.distance < 1e-4 then
                    None
                else
                    Some(Optimiser.maximise objective 1e-3 here.Position))

        top
        |> Option.map (Evaluations.distanceTo here.Position)
        |> Option.filter (fun distance -> not (distance <= 1.0))
        |> Option.map (fun distance ->
            let place =
                if state.distance <= PromisedAccuracy then
                    "at a lesser maximum, "
                else
                    ""

            $"The estimates are {place}{Text.digits 2 distance} standard errors from the highest point. Use the default method, start and stop rule.")

    let private separated (model: Model) (separation: Separation) : Verdict =
        let prior = $"""a prior ({Setting.Name "Model.WithPrior"})"""

        let remedy =
            if Jeffreys.suits model.Design then
                $"""Use Firth's method ({Setting.Name "Method.Firth"}), or {prior}."""
            elif model.Design.Family.IsQuasi || Rows.hasSamplingWeights model.Design then
                "Merge levels, or leave the term out."
            else
                $"Use {prior}, or merge levels."

        {
            Status = Status.Separated
            Message =
                $"{Separations.describe model.Design model.names separation} The maximum does not exist, and the numbers shown are only where the fit stopped. {remedy}"
            Separation = Some separation
            Warnings = [||]
        }

    /// `root` is that of the inverse expected information, if there is one.
    let judge (model: Model) (state: FitState) (ending: Ending) (root: MatrixRoot option) : Verdict =
        let isAccurate = state.distance <= PromisedAccuracy

        let isStuck =
            root.IsNone
            || not (Double.IsFinite state.evaluation.Value)
            || (state.impasse = Impasse.Stalled && not isAccurate)

        let isSettled =
            state.isPenalised
            || (ending.Cause = Cause.Interruption && state.impasse <> Impasse.Separated)
            || root |> Option.exists (Certificate.holds model state.evaluation)

        let verdict (status: Status) (message: string) (warnings: Warning[]) =
            {
                Status = status
                Message = message
                Separation = None
                Warnings = warnings
            }

        match (if isSettled then None else model.Separation) with
        | Some separation -> separated model separation
        | None when
            isStuck
            || ending.Cause < Cause.Condition
            || (ending.Cause = Cause.Condition && not isAccurate)
            ->
            verdict Status.NotConverged (notConverged model state ending isStuck) [||]
        | None ->
            match tryFarFromMaximum model state with
            | Some far ->
                verdict
                    Status.NotConverged
                    $"Not converged: the fit ended after {steps state}, by {ending.Rule}. {far}"
                    [||]
            | None ->
                verdict
                    Status.Converged
                    $"Converged in {steps state}."
                    [|
                        if not isAccurate then
                            Warning.Create(
                                "loose-tolerance",
                                $"The stop rule ({ending.Rule}) was met short of the default accuracy. {shortfall model state}"
                            )
                    |]
