namespace ProbitFunctional

open System
open MathNet.Numerics
open ProbitFunctional.Kernels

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

    let private shortfall (model: Model) (point: Point) : string =
        let point =
            if point.Curvature = Curvature.Penalised then
                point
            else
                Points.require model.Basis.Design Curvature.Observed point

        match point.Step with
        | Some step ->
            let moves = Units.toUser model step |> Array.map abs
            let j = Array.IndexOf(moves, Array.max moves) |> max 0
            $"By Newton's next step, the estimates are about {Text.digits 2 (Points.decrement point)} standard errors from the maximum, and {Text.printable model.Names[j]} would move by {Text.digits 2 moves[j]}."
        | None -> "The information is singular here, so the distance to the maximum is unknown."

    let private notConverged (model: Model) (state: FitState) (ending: Ending) (isStuck: bool) : string =
        let advice =
            if ending.Cause = Cause.Interruption then
                ""
            elif isStuck then
                " "
                + shortfall model state.point
                + " Rounding error stops the fit here: look for extreme values in the columns, weights and offset, or use "
                + (if state.point.Curvature = Curvature.Penalised then
                       "a prior."
                   else
                       "Firth's method or a prior.")
            elif state.distance <= PromisedAccuracy then
                " The estimates seem to be at the maximum, but a limit is no test of that: add a tolerance."
            else
                " "
                + shortfall model state.point
                + " Allow more iterations, or use the default method, start and stop rule."

        $"Not converged: the fit ended after {steps state}, by {ending.Rule}.{advice}"

    /// `root` is that of the inverse expected information, if there is one.
    let judge (model: Model) (state: FitState) (ending: Ending) (root: float[][] option) : Verdict =
        let point = state.point
        let isAccurate = state.distance <= PromisedAccuracy

        let isStuck =
            root.IsNone
            || not (Double.IsFinite point.Value)
            || (state.impasse = Impasse.Stalled && not isAccurate)

        let isSettled =
            point.Curvature = Curvature.Penalised
            || (ending.Cause = Cause.Interruption && state.impasse <> Impasse.Separated)
            || root |> Option.exists (Certificate.holds model.Basis.Design point)

        let verdict (status: Status) (message: string) =
            {
                Status = status
                Message = message
                Separation = None
                Warnings = [||]
            }

        let converged = verdict Status.Converged ("Converged in " + steps state + ".")

        match (if isSettled then None else model.Separation) with
        | Some separation ->
            let advice =
                $""" The maximum does not exist, and the numbers shown are only where the fit stopped. Use Firth's method ({Setting.Name "Method.Firth"}), or a prior ({Setting.Name "Model.WithPrior"})."""

            { verdict Status.Separated (Separations.describe model.names model.Rows separation + advice) with
                Separation = Some separation
            }
        | None when
            isStuck
            || ending.Cause < Cause.Condition
            || (ending.Cause = Cause.Condition && not isAccurate)
            ->
            verdict Status.NotConverged (notConverged model state ending isStuck)
        | None when isAccurate -> converged
        | None ->
            let message =
                $"The stop rule ({ending.Rule}) was met short of the default accuracy. {shortfall model point}"

            { converged with
                Warnings = [| Warning.Create("loose-tolerance", message) |]
            }

    /// Counts that vary half as much again as the model allows, and beyond chance.
    let overdispersion (model: Model) (point: Point) : Warning[] =
        let design = model.Basis.Design
        let freedom = model.Observations - float design.Columns

        [|
            if model.Family = Family.Poisson && freedom >= 1.0 then
                let pearson = Influence.Pearson(design, point.Position)

                // With many degrees of freedom a ratio of 1.5 is always beyond chance.
                if
                    pearson > 1.5 * freedom
                    && (freedom > 200.0
                        || pearson > 1e4
                        || SpecialFunctions.GammaUpperRegularized(freedom / 2.0, pearson / 2.0) < 0.001)
                then
                    Warning.Create(
                        "overdispersed",
                        "The counts vary "
                        + Text.digits 3 (pearson / freedom)
                        + $""" times as much as a Poisson model allows, so its standard errors are too small. Use robust ones ({Setting.Name "StandardErrors.HC3"}, or {Setting.Name "StandardErrors.Clustered"})."""
                    )
        |]
