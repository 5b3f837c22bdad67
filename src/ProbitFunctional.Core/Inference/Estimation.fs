namespace ProbitFunctional

open System
open System.Threading
open ProbitFunctional.Kernels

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
        | Method.Firth -> Firth.step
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
        | null -> Points.origin model
        | given -> Units.toWorking model (Models.checkCoefficients model "The start" given)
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
        let totals = model.Design.Totals

        if
            model.Family <> Family.Poisson
            && (totals.Responses = 0.0 || totals.Failures = 0.0)
        then
            let outcome = if totals.Responses = 0.0 then "a failure" else "a success"

            raise (
                BadInputException
                    $"{Text.printable model.ResponseName} is {outcome} in every row, so there is nothing to fit. Check the data, or use Firth's method or a proper prior."
            )

    let private conclude (plan: Plan) (model: Model) (path: FitState[]) (state: FitState) (ending: Ending) : Fit =
        let design = model.Basis.Design
        let expected = Covariance.ofExpected state.point
        let verdict = Verdicts.judge model state ending expected

        let root, rootWarnings =
            match expected with
            | Some root -> Covariance.choose design state.point plan.Errors root
            | None -> [| Array.create design.Columns nan |], [||]

        let root = root |> Array.map (Units.toUser model)
        let errors = Vectors.columnNorms model.names.Length root |> Units.markAliased model

        let trustsVariance =
            verdict.Status = Status.Converged && plan.Errors <= StandardErrors.Observed

        let dispersion =
            if trustsVariance then
                Verdicts.overdispersion model state.point
            else
                [||]

        {
            model = model
            state = state
            path = path
            rule = plan.Rule
            ending = ending
            verdict = verdict
            warnings =
                Array.concat
                    [|
                        model.Provenance.Warnings
                        model.Basis.Warnings
                        verdict.Warnings
                        rootWarnings
                        dispersion
                    |]
            errors = plan.Errors
            level = plan.Level
            coefficients =
                model.names
                |> Array.mapi (fun j name -> Wald.coefficient plan.Level name state.coefficients[j] errors[j])
            root = root
            nullValue = NullModel.value model.Design
        }

    /// Runs the plan to its end, and shows each state on the way.
    let run (plan: Plan) (show: FitState -> unit) (model: Model) : Fit =
        Require.probability "level" plan.Level |> ignore

        if not (Enum.IsDefined plan.Errors) then
            raise (
                ArgumentOutOfRangeException("standardErrors", plan.Errors, "There is no such kind of standard error.")
            )
        elif
            plan.Errors = StandardErrors.Clustered
            && not (model.Design.Layout.Extras.HasFlag RowExtras.Clusters)
        then
            raise (
                BadInputException
                    "Clustered standard errors need a model with clusters. Give them in the model's options."
            )

        let path = ResizeArray()

        let record (state: FitState) =
            if Paths.isKept state then
                path.Add(Paths.lighten state)

            show state

        let state, ending =
            trace plan (FitRules.bounded plan.Rule) model
            |> Loop.finishUnless (interruption plan) record

        if not (Paths.isKept state) then
            path.Add(Paths.lighten state)

        if state.point.Curvature <> Curvature.Penalised then
            checkResponse model

        if obj.ReferenceEquals(state.design, model.Basis.Design) then
            conclude plan model (path.ToArray()) state ending
        else
            invalidOp
                "The step returned a state of another model. Make each state from the model that the step is given."
