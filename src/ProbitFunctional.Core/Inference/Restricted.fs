/// The highest point of a fit's objective where some combinations of the parameters have given values. Tests and
/// profile intervals are made of these.
module internal ProbitFunctional.Restricted

open System

/// A restricted maximum, and the likelihood-ratio statistic that it gives.
[<NoEquality; NoComparison>]
type Summit =
    {
        At: Evaluation
        Statistic: float
        HasArrived: bool
    }

/// What every restricted climb of one fit shares.
[<NoEquality; NoComparison>]
type Context =
    {
        Fit: Fit
        Objective: Objective
        /// The fit's own maximum, with the observed information if that has a factor.
        Top: Evaluation
        /// May throw, to abandon the work.
        Poll: unit -> unit
    }

let contextOf (poll: unit -> unit) (fit: Fit) : Context =
    let here = fit.State.evaluation

    let observed =
        if fit.IsFirth then
            here
        else
            States.require fit.Model Curvature.Observed here

    {
        Fit = fit
        Objective = States.objectiveOf fit.Model fit.State
        Top =
            if observed.Information.Factor.Value.IsSome && not fit.IsFirth then
                observed
            else
                Evaluations.withInformation Curvature.Expected here.Expected.Value here
        Poll = poll
    }

/// Climbs from a start, and keeps its products with the normals. The fit's own information serves for as long as it
/// can. What is left of the climb is about half the squared decrement, which is added on paper.
let climb (context: Context) (normals: float[][]) (start: float[]) : Summit =
    let objective, top = Objectives.holding normals context.Objective, context.Top

    let statistic (here: Evaluation) =
        2.0 * (top.Value - here.Value) / context.Fit.Dispersion

    let left (here: Evaluation) =
        Evaluations.decrement here ** 2.0 * here.Scale / context.Fit.Dispersion

    let hasArrived (here: Evaluation) =
        context.Poll()
        left here < 1e-12 + 1e-7 * max 0.0 (statistic here)

    let first =
        // Under separation the fit's information is all but singular, and a shape's floor may hold or not.
        if
            objective.IsPenalised
            || context.Fit.Status <> Status.Converged
            || context.Fit.Model.Design.Family.Shapes > 0
        then
            Optimiser.path objective (objective.Evaluate Curvature.Observed start)
        else
            objective.Evaluate Curvature.None start
            |> Evaluations.withInformation Curvature.Estimated (objective.Constrain top.Information)
            |> Optimiser.warmPath objective

    match Optimiser.follow hasArrived 200 first with
    | Ok there ->
        {
            At = there
            Statistic = max 0.0 (statistic there - left there)
            HasArrived = true
        }
    | Error there ->
        {
            At = there
            Statistic = max 0.0 (statistic there)
            HasArrived = left there < 1e-6
        }

/// The statistic for the hypothesis that the products with the normals are zero; NaN if no such point is found. The
/// climb starts where a quadratic would put the restricted maximum. If that fails it starts at the default start, where
/// that fits the hypothesis, and otherwise goes a part of the way first.
let statisticAtZero (context: Context) (normals: float[][]) : float =
    let origin = context.Fit.Model.start.Value

    let isOriginInside =
        normals
        |> Array.forall (fun normal ->
            abs (Vectors.dot normal origin)
            <= 1e-12 * Vectors.total origin.Length (fun j -> abs (normal[j] * origin[j])))

    let shortest = Informations.tryShortestStep normals context.Top.Information

    let rec approach (stepsLeft: int) (share: float) (from: float[]) =
        let towards (step: float[] -> float[]) =
            Vectors.addScaled -share (step (Array.map (Vectors.dot from) normals)) from

        let summit = shortest |> Option.map (towards >> climb context normals)

        match summit with
        | Some summit when summit.HasArrived && share = 1.0 -> summit.Statistic
        | _ when isOriginInside ->
            let summit = climb context normals origin
            if summit.HasArrived then summit.Statistic else nan
        | Some summit when stepsLeft > 0 && summit.HasArrived -> approach (stepsLeft - 1) 1.0 summit.At.Position
        | Some _ when stepsLeft > 0 -> approach (stepsLeft - 1) (share / 2.0) from
        | _ -> nan

    approach 12 1.0 context.Top.Position

/// The upper tail of a statistic with these degrees of freedom: of chi-squared, or of F where the dispersion was estimated.
let pValue (fit: Fit) (degrees: int) (statistic: float) : float =
    if degrees = 0 || Double.IsNaN statistic then
        nan
    elif fit.freedom > 1e9 then
        MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(float degrees / 2.0, statistic / 2.0)
    else
        MathNet.Numerics.SpecialFunctions.BetaRegularized(
            fit.freedom / 2.0,
            float degrees / 2.0,
            fit.freedom / (fit.freedom + statistic)
        )
