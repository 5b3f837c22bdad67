/// The stop rules for fits that the library itself needs.
module internal ProbitFunctional.FitRules

let below (criterion: Criterion) (what: string) (measure: FitState -> float) (tolerance: float) : StopRule<FitState> =
    let name =
        what + " below " + Text.exact (Require.positive (nameof tolerance) tolerance)

    StopRule<FitState>
        .Where(name, Cause.Tolerance, fun state -> measure state < tolerance)
        .WithThreshold(criterion, tolerance)

let after (iterations: int) : StopRule<FitState> =
    let name =
        "the limit of "
        + string<int>(Require.atLeast 0 (nameof iterations) iterations)
        + (if iterations = 1 then " iteration" else " iterations")

    StopRule<FitState>.Limit(name, iterations, _.Iteration)

/// It never fires at the start, which may be the maximum of the likelihood but not of what the steps will climb.
let accurate: StopRule<FitState> =
    StopRule<FitState>
        .Where(
            "the default accuracy",
            Cause.Tolerance,
            fun state -> state.iteration > 0 && state.distance <= States.Accuracy
        )
        .WithThreshold(Criterion.DistanceToMaximum, States.Accuracy)
    <|> StopRule<FitState>.Where("separation", Cause.Condition, fun state -> state.impasse = Impasse.Separated)
    <|> StopRule<FitState>
            .Where("a step that could not rise", Cause.Condition, fun state -> state.impasse = Impasse.Stalled)

/// Fisher scoring needs over 500 iterations on some real data.
let standard: StopRule<FitState> = accurate <|> after 1000

/// A finished fit must end, whatever the rule.
let bounded (rule: StopRule<FitState>) : StopRule<FitState> =
    if rule.IsBounded then rule else rule <|> after 10000
