/// Whether counts vary more than their binomial or Poisson model allows.
module internal ProbitFunctional.Overdispersion

open MathNet.Numerics

/// At this ratio of variances, errors are a tenth too small.
[<Literal>]
let LeastRatio = 1.2

/// The chance of each of the two ratios being so large if the model is right.
[<Literal>]
let Significance = 0.002

/// The warning, if it is due at these parameters of the design's stored columns. `hasErrors` says whether robust
/// standard errors are a remedy.
let check (design: Design) (hasErrors: bool) (position: float[]) : Warning[] =
    let family, n = design.Family, design.Totals.Observations
    let freedom = n - float design.Columns

    // The ratio is about chi-squared over its degrees of freedom, which its variance gives (Satterthwaite, 1946).
    let ratioIfDue (excess: float, expected: float, variance: float) =
        let ratio = (1.0 + excess / expected) * n / freedom
        let degrees = min 1e5 (2.0 * expected * expected / variance * freedom / n)

        if
            ratio > LeastRatio
            && degrees > 0.0
            && (ratio * degrees > 1e6
                || SpecialFunctions.GammaUpperRegularized(degrees / 2.0, ratio * degrees / 2.0) < Significance)
        then
            Some ratio
        else
            None

    if
        not family.HasCountVariance
        || freedom < 1.0
        || (family.HasTrials && not (Rows.hasTrials design))
    then
        [||]
    else
        Rows.excessVariance design position
        |> Array.tryPick (fun sums -> ratioIfDue (sums.Excess, sums.Expected, sums.Variance))
        |> Option.map (fun ratio ->
            let remedies =
                [|
                    if not family.HasTrials then
                        $"""the negative binomial family ({Setting.Name "Family.NegativeBinomial"})"""
                    $"""{(if hasErrors then "" else "a fit with ")}a quasi-likelihood ({Setting.Name "ResponseFamily.Quasi"})"""
                    if hasErrors then
                        $"""robust errors ({Setting.Name "StandardErrors.HC3"}, or {Setting.Name "StandardErrors.Clustered"})"""
                |]

            Warning.Create(
                "overdispersed",
                $"""The counts vary {Text.digits 3 ratio} times as much as a {(if family.HasTrials then "binomial" else family.Title)} model allows, so its {(if hasErrors then
                                                                                                                                                                  "standard errors are too small"
                                                                                                                                                              else
                                                                                                                                                                  "posterior is too narrow")}. Use {String.concat ", or " remedies}."""
            ))
        |> Option.toArray
