/// Whether the likelihood is close enough to quadratic for Wald's intervals.
module internal ProbitFunctional.Quadratic

/// At an end of a 95% Wald interval, the root of the likelihood ratio is 1.96 if all is well. Beyond this factor either
/// way, that end's tail holds under 0.7% or over 5.8%, and not 2.5%.
[<Literal>]
let WorstRatio = 1.25

/// Even where the weights are exponential in η, that takes a change of some row's η by this much.
[<Literal>]
let private LeastChange = 1.2

[<Literal>]
let private Z = 1.959964

/// The estimates whose errors move the predictor most, if by more than the least: each as its name, and the change of
/// the working parameters that goes with one standard error of it. The two roots are of the inverse information, by the
/// working parameters and by the user's.
let leastCertain (model: Model) (least: float) (root: MatrixRoot) (userRoot: MatrixRoot) : (string * float[])[] =
    let design, p = model.Design, model.names.Length
    let errors, layout = Roots.norms p userRoot, Centring.layout design
    let unit = design.Family.PredictorUnit design.Totals

    let change (j: int) =
        match layout.ColumnOf j with
        | -1 -> errors[j]
        | column -> errors[j] * design.Totals.Extents[column] / design.Scales[column] / unit

    [| 0 .. p - design.Family.Shapes - 1 |]
    |> Array.filter (fun j -> change j > least)
    |> Array.sortByDescending change
    |> Array.truncate 32
    |> Array.sort
    |> Array.map (fun j -> model.names[j], Roots.product root userRoot (Vectors.axis p j (1.0 / errors[j])))

/// Follows the line that Wald's interval takes for the profile, to both ends. `scale` is the dispersion.
let check
    (model: Model)
    (objective: Objective)
    (here: Evaluation)
    (scale: float)
    (canProfile: bool)
    (root: MatrixRoot, userRoot: MatrixRoot)
    : Warning[] =
    let reach = Z * sqrt scale

    let largestChange (_: string, direction: float[]) =
        reach
        * Vectors.total direction.Length (fun j -> abs direction[j] * objective.Extents[j])

    let suspects =
        leastCertain model (0.5 * LeastChange / reach) root userRoot
        |> Array.filter (fun suspect -> largestChange suspect > LeastChange)
        |> Array.sortByDescending largestChange
        |> Array.truncate 12

    let ends =
        suspects
        |> Array.collect (fun (_, direction) ->
            [|
                for side in [ -reach; reach ] -> Vectors.addScaled side direction here.Position
            |])

    let isOff (value: float) =
        let ratio = sqrt (2.0 * (here.Value - value)) / reach
        not (ratio < WorstRatio && ratio > 1.0 / WorstRatio)

    let names =
        (if ends.Length = 0 then [||] else objective.Values ends)
        |> Array.chunkBySize 2
        |> Array.zip suspects
        |> Array.choose (fun ((name, _), values) -> if Array.exists isOff values then Some name else None)
        |> Array.sortBy (fun name -> Array.findIndex ((=) name) model.names)

    [|
        if names.Length > 0 then
            let advice =
                if canProfile then
                    $"""Use profile intervals ({Setting.Name "Fit.Profile"})."""
                else
                    "Merge rare levels, or use fewer terms."

            Warning.Create(
                "wald-unreliable",
                $"The likelihood is far from quadratic over the interval of {Text.series (Array.map Text.printable names)}, so the standard error, the p-value and the interval may mislead. {advice}"
            )
    |]
