namespace ProbitFunctional

open System
open System.Threading

/// Everything that one run of a fit needs beside its model.
[<NoEquality; NoComparison>]
type internal Plan =
    {
        Step: Model -> FitState -> FitState
        Rule: StopRule<FitState>
        Start: seq<float> | null
        Errors: StandardErrors
        Level: float
        Clock: TimeProvider
        TimeLimit: Nullable<TimeSpan>
        Cancellation: CancellationToken
    }

/// From a model to its states, and from the last state to the fit.
module internal Estimation =
    let stepOf (method: Method) : Model -> FitState -> FitState =
        match method with
        | Method.Auto -> Auto.step
        | Method.Fisher -> Textbook.fisher
        | Method.Irls -> Textbook.irls
        | Method.Newton -> Textbook.newton
        | Method.Firth -> Textbook.firth
        | _ -> raise (ArgumentOutOfRangeException(nameof method, method, "There is no such method."))

    let standard: Plan =
        {
            Step = Auto.step
            Rule = FitRules.standard
            Start = null
            Errors = StandardErrors.Expected
            Level = 0.95
            Clock = TimeProvider.System
            TimeLimit = Nullable()
            Cancellation = CancellationToken.None
        }

    /// At the user's coefficients, or at the default ones for null.
    let start (model: Model) (coefficients: seq<float> | null) : FitState =
        match coefficients with
        | null -> model.start.Value
        | given -> Units.toWorking model.Basis (Models.checkCoefficients model "The start" given)
        |> States.start model

    let private trace (plan: Plan) (rule: StopRule<FitState>) (model: Model) : seq<struct (FitState * Ending option)> =
        Seq.delay (fun () -> Loop.trace (plan.Step model) rule (start model plan.Start))

    let private interruption (plan: Plan) : StopRule<FitState> =
        Loop.interruption plan.Clock plan.TimeLimit plan.Cancellation

    let states (plan: Plan) (model: Model) : seq<FitState> =
        trace plan plan.Rule model
        |> Loop.states
        |> Loop.interrupt (fun () -> interruption plan)

    let private checkResponse (model: Model) : unit =
        match model.Design.Family.Degeneracy model.Design.Totals with
        | null -> ()
        | outcome ->
            raise (
                BadInputException
                    $"{Text.printable model.ResponseName} is {outcome} in every row, so there is nothing to fit. Check the data, or use Firth's method or a proper prior."
            )

    /// Runs the plan to its end, and shows each state on the way.
    let run (plan: Plan) (show: FitState -> unit) (model: Model) : Fit =
        Require.probability "level" plan.Level |> ignore
        let errors = Covariance.resolve model.Design plan.Errors
        let path = ResizeArray()

        let record (state: FitState) =
            if Paths.isKept state then
                path.Add(Paths.lighten state)

            show state

        let state, ending =
            trace plan (FitRules.bounded plan.Rule) model
            |> Loop.finishUnless (interruption plan) record

        if Paths.isKept state then
            path.RemoveAt(path.Count - 1)

        path.Add state

        if not state.isPenalised then
            checkResponse model

        if obj.ReferenceEquals(state.design, model.Basis.Design) then
            Conclusion.draw model errors plan.Level plan.Rule (path.ToArray()) ending
        else
            invalidOp
                "The step returned a state of another model. Make each state from the model that the step is given."
