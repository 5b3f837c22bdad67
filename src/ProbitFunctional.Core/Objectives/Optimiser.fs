/// The one optimiser: a step is halved until it does not go down. It serves the fit, the null model, a subsample, a
/// profile and a posterior's mode.
module internal ProbitFunctional.Optimiser

open System

[<Literal>]
let MostHalvings = 40

/// Where a step led, and how often it was halved on the way.
[<NoEquality; NoComparison>]
type Ascent = { Next: Evaluation; Halvings: int }

let isClearlyHigher (from: Evaluation) (trial: Evaluation) : bool =
    Double.IsFinite trial.Value
    && (not (Double.IsFinite from.Value) || trial.Value - from.Value > from.Rounding)

let private isNoLower (from: Evaluation) (trial: Evaluation) : bool =
    if abs (trial.Value - from.Value) <= from.Rounding then
        // The values cannot tell, but the mean of the two derivatives along the step can. Without this, Fisher scoring
        // may circle the maximum for ever.
        let step = Vectors.subtract trial.Position from.Position
        let before = Vectors.dot from.Score step
        before + Vectors.dot trial.Score step >= 0.0 || abs before < 1e-20 * from.Scale
    else
        isClearlyHigher from trial

/// The first of step, step / 2, step / 4 … that does not go down.
let private tryHalving (evaluate: float[] -> Evaluation) (from: Evaluation) (step: float[]) : Ascent option =
    let rec attempt (halvings: int) =
        let trial =
            evaluate (Vectors.addScaled (Math.ScaleB(1.0, -halvings)) step from.Position)

        if isNoLower from trial && Vectors.isFinite trial.Score then
            Some { Next = trial; Halvings = halvings }
        elif halvings < MostHalvings then
            attempt (halvings + 1)
        else
            None

    if Vectors.isFinite step && Double.IsFinite from.Value then
        attempt 0
    else
        None

/// Where the weights have underflowed or overflowed there is no step to halve. The fallback may then be higher; if
/// not, Levenberg's damping makes the information regular.
let private tryDamping (objective: Objective) (evaluate: float[] -> Evaluation) (from: Evaluation) : Ascent option =
    let p, matrix = from.Position.Length, from.Information.Matrix.Value

    let damped (damping: float) =
        Vectors.init (p * p) (fun at ->
            (if matrix.Length > 0 then matrix[at] else 0.0)
            + (if at % (p + 1) = 0 then
                   damping * objective.Damping[at / p]
               else
                   0.0))
        |> Informations.tryOfMatrix 1e-14 p
        |> Option.bind (fun information -> (objective.Constrain information).Solve from.Score)
        |> Option.map (fun step -> Vectors.addScaled 1.0 step from.Position)

    seq {
        yield! Option.toList (objective.Fallback())
        yield! seq { for power in -16..2..16 -> 10.0 ** float power } |> Seq.choose damped
    }
    |> Seq.map evaluate
    |> Seq.tryFind (isClearlyHigher from)
    |> Option.map (fun next -> { Next = next; Halvings = MostHalvings })

/// Takes a step, with a way of one's own to evaluate the points that it tries. None if nothing rises.
let ascendBy
    (objective: Objective)
    (evaluate: float[] -> Evaluation)
    (here: Evaluation)
    (step: float[] option)
    : Ascent option =
    // Where the objective curves upwards, Newton's method has no step, but Fisher scoring has.
    step
    |> Option.orElseWith (fun () ->
        if objective.IsConcave || not (Double.IsFinite here.Value) then
            None
        else
            here.Expected.Value.Solve here.Score)
    |> Option.bind (tryHalving evaluate here)
    |> Option.orElseWith (fun () -> tryDamping objective evaluate here)

/// Takes a step, and gives the next evaluation this information.
let ascend (objective: Objective) (curvature: Curvature) (here: Evaluation) (step: float[] option) : Ascent option =
    ascendBy objective (objective.Evaluate curvature) here step

/// Gives an evaluation the information of the one before, corrected by the step between them. None if the step shows
/// no curvature.
let tryBfgsUpdate (from: Evaluation) (next: Evaluation) : Evaluation option =
    let step = Vectors.subtract next.Position from.Position
    let fall = Vectors.subtract from.Score next.Score

    if
        from.Step.Value.IsSome
        && Vectors.dot step fall > 1e-13 * abs (Vectors.dot step from.Score)
    then
        Some(Evaluations.withInformation Curvature.Estimated (Informations.withSecant step fall from.Information) next)
    else
        None

/// One step of Newton's method. A penalty's curvature is as large as the likelihood's just where a penalty is needed,
/// so near the maximum it is learnt from the steps.
let newton (objective: Objective) (here: Evaluation) : Ascent option =
    let evaluate (position: float[]) =
        let next = objective.Evaluate Curvature.Observed position

        if objective.IsPenalised && Evaluations.decrement next < 0.3 then
            defaultArg (tryBfgsUpdate here next) next
        else
            next

    ascendBy objective evaluate here here.Step.Value

let private pathBy (step: Evaluation -> Ascent option) (start: Evaluation) : seq<Evaluation> =
    Seq.unfold (fun here -> step here |> Option.map (fun ascent -> ascent.Next, ascent.Next)) start
    |> Seq.append [ start ]

/// The start, and each evaluation that Newton's method leads to, for as long as one rises.
let path (objective: Objective) (start: Evaluation) : seq<Evaluation> = pathBy (newton objective) start

/// The same by BFGS, whose passes sum only the score.
let bfgsPath (objective: Objective) (start: Evaluation) : seq<Evaluation> =
    let step (here: Evaluation) =
        let evaluate (position: float[]) =
            let next = objective.Evaluate Curvature.None position
            defaultArg (tryBfgsUpdate here next) next

        here.Step.Value |> Option.bind (tryHalving evaluate here)

    pathBy step start

/// Newton's path from a start whose information is nearly right. Steps keep it, and sum only the score, for as long as each
/// leaves under a quarter of the distance.
let warmPath (objective: Objective) (start: Evaluation) : seq<Evaluation> =
    let next (here: Evaluation, before: float) =
        let decrement = Evaluations.decrement here

        let keep (position: float[]) =
            objective.Evaluate Curvature.None position
            |> Evaluations.withInformation Curvature.Estimated here.Information

        if decrement < 0.25 * before && not objective.IsPenalised then
            ascendBy objective keep here here.Step.Value
        else
            newton objective here
        |> Option.map (fun ascent -> ascent.Next, (ascent.Next, (if ascent.Halvings = 0 then decrement else 0.0)))

    Seq.append [ start ] (Seq.unfold next (start, infinity))

/// The first evaluation of a path that has arrived, or else the last one within so many steps as the Error.
let follow (hasArrived: Evaluation -> bool) (mostSteps: int) (path: seq<Evaluation>) : Result<Evaluation, Evaluation> =
    use steps = (Seq.truncate (mostSteps + 1) path).GetEnumerator()

    let rec from (here: Evaluation) =
        if hasArrived here then Ok here
        elif steps.MoveNext() then from steps.Current
        else Error here

    steps.MoveNext() |> ignore
    from steps.Current

/// The highest point that Newton's method finds from a start: within so many standard errors of a maximum, if it can.
let maximise (objective: Objective) (tolerance: float) (start: float[]) : Evaluation =
    let hasArrived (here: Evaluation) =
        Evaluations.decrement here < tolerance
        && Evaluations.predictorChange objective here < 0.01

    path objective (objective.Evaluate Curvature.Observed start)
    |> follow hasArrived 200
    |> Result.defaultWith id
