/// The covariance of the working coefficients, always as the rows of a root F with covariance = F′F.
module internal ProbitFunctional.Covariance

open System
open ProbitFunctional.Kernels

/// With fewer clusters the intervals are known to be too narrow.
[<Literal>]
let FewClusters = 20

/// None if the information is singular.
let ofExpected (point: Point) : float[][] option =
    point.Expected.Value |> Option.map (fun factor -> factor.InverseRoot())

/// The root of F′(F meat F′)F × correction, given F meat F′.
let private sandwich (bread: float[][]) (correction: float) (filling: float[]) : float[][] =
    let p = bread.Length
    let factor = Cholesky.FactorSemidefinite(filling, p)
    Array.init p (fun k -> Vectors.combine p (Vectors.init p (fun j -> sqrt correction * factor[j, k])) bread)

let private clustered (design: Design) (position: float[]) (bread: float[][]) : float[][] * Warning[] =
    let p = design.Columns
    let scores = ClusterScores.Sum(design, position)
    let meat = Vectors.rowsOf p scores.Meat
    let count = float scores.Count

    if scores.Count < 2 then
        raise (BadInputException "Every row is in the same cluster, but clustered standard errors need at least two.")

    let warnings =
        [|
            if scores.Count < FewClusters || scores.Count <= p then
                Warning.Create(
                    "few-clusters",
                    $"There are only {scores.Count} clusters for {p} coefficients, so the clustered standard errors are likely to be too small."
                )
        |]

    sandwich bread (count / (count - 1.0)) (Vectors.congruence bread meat), warnings

let private robust
    (design: Design)
    (position: float[])
    (errors: StandardErrors)
    (bread: float[][])
    : float[][] * Warning[] =
    let n, p = design.Totals.Observations, design.Columns

    let meat =
        Influence.ScoreProducts(design, position, (if errors = StandardErrors.HC3 then bread else [||]))

    let correction =
        if n <= float p then nan
        elif errors = StandardErrors.HC1 then n / (n - float p)
        else 1.0

    let warnings =
        [|
            if not (Double.IsFinite correction && Vectors.isFinite meat) then
                Warning.Create(
                    "no-standard-errors",
                    $"{errors} standard errors are not defined here, because a row has a coefficient to itself. Merge rare levels, or use the model's own errors."
                )
        |]

    sandwich bread correction (Vectors.congruence bread (Vectors.rowsOf p meat)), warnings

/// The covariance that was asked for, given that of the expected information.
let choose (design: Design) (point: Point) (errors: StandardErrors) (expected: float[][]) : float[][] * Warning[] =
    match errors with
    | StandardErrors.Expected -> expected, [||]
    | StandardErrors.Observed ->
        match (Points.require design Curvature.Observed point).Factor with
        | Some factor -> factor.InverseRoot(), [||]
        | None ->
            [| Array.create design.Columns nan |],
            [|
                Warning.Create(
                    "no-standard-errors",
                    "The observed information is singular here. Use the expected information."
                )
            |]
    | StandardErrors.Clustered -> clustered design point.Position expected
    | _ -> robust design point.Position errors expected
