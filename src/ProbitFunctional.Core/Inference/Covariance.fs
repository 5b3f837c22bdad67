/// The covariance of the working parameters, always as a root F with covariance = F′F.
module internal ProbitFunctional.Covariance

open System

/// With fewer clusters the intervals are known to be too narrow.
[<Literal>]
let FewClusters = 20

/// A sandwich error that rests on fewer rows or clusters than this, in effect, gives a 95% interval that covers under 90%.
[<Literal>]
let FewEffective = 8.0

/// The estimates whose sandwich errors are checked: each as its name, and the change of the working parameters that
/// goes with a change of it.
type Checked = (string * float[])[]

/// Whether the errors are the model's own, and so rest on its variance.
let isModelBased (errors: StandardErrors) : bool = errors <= StandardErrors.Observed

/// The root of F′(F meat F′)F × correction.
let private sandwich (bread: float[][]) (correction: float) (meat: float[]) : MatrixRoot =
    let p = bread.Length

    let factor =
        Cholesky.FactorSemidefinite(Vectors.congruence bread (Vectors.rowsOf p meat), p)

    Array.init p (fun k -> Vectors.combine p (Vectors.init p (fun j -> sqrt correction * factor[j, k])) bread)
    |> Roots.ofRows

/// With γ for each unit's share of an estimate's variance, (Σγ)² / Σγ² units count in effect (Carter, Schnepel and
/// Steigerwald, 2017).
let private fewEffective (unit: string) (estimates: Checked) (shares: struct (float * float)[]) : Warning[] =
    let few =
        [|
            for (name, _), struct (sum, squares) in Array.zip estimates shares do
                if sum * sum < FewEffective * squares then
                    $"{Text.printable name} ({Text.digits 2 (sum * sum / squares)})"
        |]

    [|
        if few.Length > 0 then
            Warning.Create(
                "robust-unreliable",
                $"""The robust standard error{(if few.Length = 1 then " rests" else "s rest")} on very few {unit}, in effect, for {Text.series few}, and may be far too small. Merge rare levels, get more {unit}, or use the model's own errors."""
            )
    |]

let private clustered
    (design: Design)
    (position: float[])
    (estimates: Checked)
    (bread: float[][])
    : MatrixRoot * Warning[] =
    let p = design.Parameters
    let scores = Rows.clusterScores design (Array.map snd estimates) position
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

            yield! fewEffective "clusters" estimates scores.Shares
        |]

    sandwich bread (count / (count - 1.0)) scores.Meat, warnings

let private robust
    (design: Design)
    (position: float[])
    (errors: StandardErrors)
    (estimates: Checked)
    (bread: float[][])
    : MatrixRoot * Warning[] =
    let n, p =
        Rows.observations design, float (design.Parameters - design.Family.Shapes)

    let meat =
        Rows.scoreProducts design (if errors = StandardErrors.HC3 then bread else [||]) position

    let correction =
        match errors with
        | _ when n <= p -> nan
        | StandardErrors.HC1 -> n / (n - p)
        | StandardErrors.DesignBased -> n / (n - 1.0)
        | _ -> 1.0

    let warnings =
        if not (Double.IsFinite correction && Vectors.isFinite meat) then
            [|
                Warning.Create(
                    "no-standard-errors",
                    $"{errors} standard errors are not defined here, because a row has a coefficient to itself. Merge rare levels, or use the model's own errors."
                )
            |]
        elif estimates.Length = 0 then
            [||]
        else
            fewEffective "rows" estimates (Rows.varianceShares design (Array.map snd estimates) position)

    sandwich bread correction meat, warnings

/// The errors that a model gets when these are asked for.
let resolve (design: Design) (errors: StandardErrors) : StandardErrors =
    let refuse (message: string) = raise (BadInputException message)

    match errors with
    | _ when not (Enum.IsDefined errors) ->
        raise (ArgumentOutOfRangeException("standardErrors", errors, "There is no such kind of standard error."))
    | StandardErrors.Clustered when not (Rows.hasClusters design) ->
        refuse "Clustered standard errors need a model with clusters. Give them in the model's options."
    | StandardErrors.DesignBased when not (Rows.hasSamplingWeights design) ->
        refuse
            $"""Design-based standard errors need a model with sampling weights ({Setting.Name "SamplingWeights"})."""
    | StandardErrors.Observed when Rows.hasSamplingWeights design ->
        refuse
            "With sampling weights, the observed information says nothing about the errors. Use the default ones, which are design-based."
    | StandardErrors.Expected when Rows.hasSamplingWeights design -> StandardErrors.DesignBased
    | _ -> errors

/// The covariance that was asked for, given the root of the inverse expected information.
let choose
    (model: Model)
    (here: Evaluation)
    (errors: StandardErrors)
    (dispersion: float)
    (estimates: unit -> Checked)
    (expected: MatrixRoot)
    : MatrixRoot * Warning[] =
    let design = model.Basis.Design

    let scaled = Roots.scale (sqrt dispersion)

    let missing (cause: string) =
        Roots.ofRows [| Array.create design.Parameters nan |], [| Warning.Create("no-standard-errors", cause) |]

    match errors with
    | _ when isModelBased errors && Double.IsNaN dispersion ->
        missing "There are no more rows than coefficients, so none is left to estimate the dispersion. Use fewer terms."
    | StandardErrors.Expected -> scaled expected, [||]
    | StandardErrors.Observed ->
        match Informations.tryInverseRoot (States.require model Curvature.Observed here).Information with
        | Some root -> scaled root, [||]
        | None -> missing "The observed information is singular here. Use the expected information."
    | (StandardErrors.Clustered | StandardErrors.DesignBased) when Rows.hasClusters design ->
        clustered design here.Position (estimates ()) (expected.AllRows())
    | _ -> robust design here.Position errors (estimates ()) (expected.AllRows())
