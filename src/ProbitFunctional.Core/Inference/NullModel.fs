/// The model with only the intercept, if the fit has one, and the offset.
module internal ProbitFunctional.NullModel

open System
open ProbitFunctional.Kernels

/// Newton's method in one dimension. The score falls as the intercept rises, so its sign brackets the maximum.
let private climb (design: Design) : float =
    let rec go (low: float) (high: float) (intercept: float) (stepsLeft: int) =
        let pass = Likelihood.EvaluateIntercept(design, intercept)
        let score = pass.Score[0]
        let step = score / pass.Information[0]

        if abs step < 1e-9 || score = 0.0 || stepsLeft = 0 then
            pass.LogLikelihood
        else
            let low, high = if score > 0.0 then intercept, high else low, intercept
            let reach = 1.0 + abs intercept

            let next =
                if
                    abs step < min reach (0.5 * (high - low))
                    && (stepsLeft % 8 <> 0 || abs step < 0.1)
                then
                    intercept + step
                elif Double.IsFinite(high - low) then
                    0.5 * (low + high)
                else
                    intercept + Math.CopySign(reach, (if score > 0.0 then 1.0 else -1.0))

            go low high next (stepsLeft - 1)

    go -infinity infinity 0.0 199

/// Its greatest log-likelihood, less the design's constant.
let value (design: Design) : float =
    let totals = design.Totals

    if not design.Layout.HasIntercept then
        Likelihood.EvaluateIntercept(design, 0.0).LogLikelihood
    elif design.Family = FamilyKind.Poisson && totals.Responses > 0.0 then
        Likelihood.EvaluateIntercept(design, log totals.Responses - totals.LogExposure).LogLikelihood
    elif design.Layout.OffsetSlot < 0 || totals.Responses = 0.0 || totals.Failures = 0.0 then
        Totals.BestOfTrials(totals.Responses, totals.Failures)
    else
        climb design
