/// From a run's last state to the fit: its verdict, its errors, and what the reader should be warned of.
module internal ProbitFunctional.Conclusion

open System

/// Pearson's statistic over the residual degrees of freedom, with sampling weights scaled to a mean of 1.
let private dispersionOf (model: Model) (position: float[]) : float =
    let design = model.Basis.Design
    let freedom = model.Observations - float design.Parameters

    if not design.Family.HasDispersion then
        1.0
    elif freedom > 0.0 then
        Rows.pearson design position / freedom
        * (model.Observations / design.Totals.Observations)
    else
        nan

let private atPoissonLimit (model: Model) (state: FitState) : Warning[] =
    [|
        for name, estimate in Array.zip model.names state.coefficients do
            if Double.IsPositiveInfinity estimate then
                Warning.Create(
                    "no-overdispersion",
                    $"The counts vary no more than a Poisson model allows, so {name} is infinite, and this is the Poisson fit. Use the Poisson family."
                )
    |]

/// Below this share of the response's own size, squared, the residuals are little but rounding.
[<Literal>]
let private LeastDispersion = 1e-24

let private perfectFit (design: Design) (dispersion: float) : Warning[] =
    [|
        if dispersion < LeastDispersion * design.Family.DispersionUnit design.Totals then
            Warning.Create(
                "perfect-fit",
                "The model fits every row but for rounding, so its errors, tests and likelihood mean nothing. Check that the response is no constant, and no function of the columns."
            )
    |]

/// The path ends with the last state.
let draw
    (model: Model)
    (errors: StandardErrors)
    (level: float)
    (rule: StopRule<FitState>)
    (path: FitState[])
    (ending: Ending)
    : Fit =
    let design, state = model.Basis.Design, Array.last path
    let here, isModelBased = state.evaluation, Covariance.isModelBased errors
    let toUser = Units.rootToUser model.Basis here.Position
    let expected = Informations.tryInverseRoot here.Expected.Value
    let verdict = Verdicts.judge model state ending expected
    let isConverged = verdict.Status = Status.Converged
    let dispersion = dispersionOf model here.Position
    let expectedForUser = lazy (toUser expected.Value)

    // One trial has a weight below 1, so it carries much of a variance only if the error moves its η much.
    let estimates () =
        let isBounded =
            design.Family.HasTrials
            && design.Layout.WeightSlot < 0
            && not (Rows.hasTrials design)

        let least =
            if isBounded && not (Rows.hasClusters design) then
                0.05
            else
                0.0

        if isConverged then
            Quadratic.leastCertain model least expected.Value expectedForUser.Value
        else
            [||]

    let root, rootWarnings =
        match expected with
        | Some root -> Covariance.choose model here errors dispersion estimates root
        | None -> Roots.ofRows [| Array.create design.Parameters nan |], [||]

    let root =
        if obj.ReferenceEquals(root, Option.toObj expected) then
            expectedForUser.Value
        else
            toUser root

    let stdErrors = Roots.norms model.names.Length root

    let freedom =
        if design.Family.HasDispersion && isModelBased then
            model.Observations - float design.Parameters
        else
            infinity

    let critical = Wald.criticalWith freedom level

    let coefficient (j: int) (name: string) =
        let estimate = state.coefficients[j]
        let error = if Double.IsFinite estimate then stdErrors[j] else nan
        let row = Wald.coefficientWith freedom critical name estimate error

        // A shape of zero is no hypothesis.
        if j < model.names.Length - design.Family.Shapes then
            row
        else
            { row with z = nan; p = nan }

    let warnings =
        [|
            yield! model.Provenance.Warnings
            yield! model.Basis.Warnings
            yield! verdict.Warnings
            yield! rootWarnings

            if isConverged then
                yield! atPoissonLimit model state

            if design.Family.HasDispersion then
                yield! perfectFit design dispersion

            if isConverged && isModelBased then
                yield! Overdispersion.check design true here.Position

            if isConverged && state.distance < 0.01 then
                let objective = States.objectiveOf model state

                yield!
                    Quadratic.check model objective here here.Scale isModelBased (expected.Value, expectedForUser.Value)
        |]

    {
        model = model
        state = state
        path = path
        rule = rule
        ending = ending
        verdict = verdict
        warnings = warnings
        errors = errors
        level = level
        coefficients = Array.mapi coefficient model.names
        root = lazy (root.AllRows())
        dispersion = dispersion
        freedom = freedom
        critical = critical
        intervals = Intervals.Wald
        tests = null
        saturatedValue = lazy (Rows.saturated design here.Position)
        nullValue = lazy (NullModel.valueWithShapes model.Design model.nullModel here.Position)
    }
