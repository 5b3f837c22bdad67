/// Estimates of functions of a fit's coefficients, with errors from their gradients.
module internal ProbitFunctional.DeltaMethod

open System
open System.Collections.Immutable
open System.Threading

/// The estimates, with zero for an aliased column, which was dropped.
let reported (fit: Fit) : float[] =
    let isAliased = fit.Model.Basis.IsAliased
    Vectors.init isAliased.Length (fun j -> if isAliased[j] then 0.0 else fit.Coefficients[j].Estimate)

/// The parameters of the model's means, at the estimates.
let position (fit: Fit) : float[] =
    MeanFunction.Of(fit.Model.Design).Own(reported fit)

/// Fg, for the root F of those parameters' covariance and a gradient g by them.
let rooted (fit: Fit) : float[] -> float[] =
    let root = fit.CovarianceRoot |> Array.map (MeanFunction.Of fit.Model.Design).Own
    fun gradient -> root |> Array.map (Vectors.dot gradient)

let estimability (model: Model) : Estimability =
    let design = model.Design

    let size (j: int) =
        Centring.uncentredNorm design j
        / sqrt design.Totals.Observations
        / design.Scales[j]

    Estimability(model.Basis.NullVectors, Vectors.init design.Columns size)

/// With covariance F′F, a function with gradient g has the standard error ‖Fg‖.
let stdError (rooted: float[]) : float =
    (Vectors.columnNorms 1 (Array.map Array.singleton rooted))[0]

/// How many standard errors the fit's intervals reach to each side.
let critical (fit: Fit) : float = fit.Critical

let estimate (fit: Fit) (name: string) (value: float) (error: float) : Coefficient = fit.Infer(name, value, error)

let unknown (fit: Fit) (name: string) (reason: Warning) : Coefficient =
    (estimate fit name nan nan).OrWarning reason

let notEstimable (name: string) : Warning =
    Warning.Create(
        "not-estimable",
        $"{Text.printable name} has no value, since the data cannot determine it: it depends on an aliased column, "
        + "as a combination of levels that never occurred does. Fit a model without the aliased terms."
    )

/// Why an average has no value: the rows' own reason, or else an overflow.
let notFinite (rows: IEffectRows) (estimand: Estimand) (isFinite: bool) : Warning option =
    match rows.FaultOf estimand with
    | null when isFinite -> None
    | null -> Some "the mean overflows or leaves its range in some row. Check that the columns' values are in range."
    | reason -> Some reason
    |> Option.map (fun reason ->
        Warning.Create("not-finite", $"The average for {Text.printable estimand.Name} has no value, since {reason}"))

/// Averages over the rows, with Wald intervals. One that the data do not determine is NaN, as an aliased coefficient is.
let effects (fit: Fit) (rows: IEffectRows) (cancellation: CancellationToken) : ImmutableArray<Coefficient> =
    let means = MeanFunction.Of fit.Model.Design
    let averages = EffectGradients.Average(means, rows, position fit, cancellation)
    let aliases = estimability fit.Model
    let rooted = rooted fit

    let effect (k: int) (gradient: float[]) =
        let estimand = rows.Estimands[k / means.Count]
        let name = means.NameOf(k % means.Count, estimand.Name)

        match notFinite rows estimand (Double.IsFinite averages.Values[k]) with
        | Some reason -> unknown fit name reason
        | None when aliases.Determines(gradient, means.Family.Blocks) ->
            estimate fit name averages.Values[k] (stdError (rooted gradient))
        | None -> unknown fit name (notEstimable name)

    averages.Gradients |> Array.mapi effect |> Vectors.freeze

/// Averages of the mean itself. Their intervals are made on the link's scale, so they stay in the mean's range.
let margins (fit: Fit) (rows: IEffectRows) (cancellation: CancellationToken) : ImmutableArray<Coefficient> =
    let means = MeanFunction.Of fit.Model.Design

    let onLinkScale (margin: Coefficient) =
        let link = means.Link margin.Estimate
        let struct (_, derivative) = means.Inverse link
        let halfWidth = critical fit * margin.StdError / abs derivative

        if Double.IsFinite(link + halfWidth) then
            let band = means.Around(margin.Estimate, link, halfWidth)
            margin.WithInterval(band.Lower, band.Upper)
        else
            margin

    effects fit rows cancellation
    |> Seq.map onLinkScale
    |> ImmutableArray.CreateRange
