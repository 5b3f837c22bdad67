/// Estimates of functions of a fit's coefficients, with errors from their gradients.
module internal ProbitFunctional.DeltaMethod

open System.Collections.Immutable
open ProbitFunctional.Kernels

/// The estimates, with zero for an aliased column, which was dropped.
let position (fit: Fit) : float[] =
    let isAliased = fit.Model.Basis.IsAliased
    Vectors.init isAliased.Length (fun j -> if isAliased[j] then 0.0 else fit.Coefficients[j].Estimate)

let estimability (model: Model) : Estimability =
    let design = model.Design

    let size (j: int) =
        Centring.uncentredNorm design j / sqrt model.Observations / design.Scales[j]

    Estimability(model.Basis.NullVectors, Vectors.init design.Columns size)

/// With covariance F′F, a function with gradient g has the standard error ‖Fg‖.
let private stdError (fit: Fit) (gradient: float[]) : float =
    let parts =
        fit.CovarianceRoot |> Array.map (fun row -> [| Vectors.dot row gradient |])

    (Vectors.columnNorms 1 parts)[0]

/// Average marginal effects. One that the data do not determine is NaN, as an aliased coefficient is.
let effects (fit: Fit) (rows: IEffectRows) : ImmutableArray<Coefficient> =
    let averages = EffectGradients.Average(fit.Model.Design.Family, rows, position fit)
    let aliases = estimability fit.Model

    let effect (k: int) (gradient: float[]) =
        if aliases.Determines gradient then
            Wald.coefficient fit.Level rows.Names[k] averages.Values[k] (stdError fit gradient)
        else
            Wald.coefficient fit.Level rows.Names[k] nan nan

    averages.Gradients |> Array.mapi effect |> Vectors.freeze
