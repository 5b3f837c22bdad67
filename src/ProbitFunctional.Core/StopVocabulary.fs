/// Stop rules. Combine them with <|> (or) and <&> (and). The two have equal precedence and group from the left, so
/// a <|> b <&> c is (a <|> b) <&> c.
[<RequireQualifiedAccess>]
module ProbitFunctional.FSharp.Stop

open ProbitFunctional

/// The largest |Δ| of a coefficient is below the tolerance.
let absolute (tolerance: float) : StopRule<FitState> =
    FitRules.below Criterion.AbsoluteChange "absolute change" _.AbsoluteChange tolerance

/// The largest |Δ| / |old| is below the tolerance.
let relative (tolerance: float) : StopRule<FitState> =
    FitRules.below Criterion.RelativeChange "relative change" _.RelativeChange tolerance

/// The largest |Δ| / (|old| + ε) is below the tolerance.
let modifiedRelativeWith (epsilon: float) (tolerance: float) : StopRule<FitState> =
    let epsilon = Require.positive (nameof epsilon) epsilon

    FitRules.below
        Criterion.ModifiedRelativeChange
        "modified relative change"
        (fun state -> state.Change(1.0, epsilon))
        tolerance

/// The largest |Δ| / (|old| + 0.0001) is below the tolerance.
let modifiedRelative (tolerance: float) : StopRule<FitState> =
    modifiedRelativeWith FitState.Epsilon tolerance

/// The change in the log-likelihood is below the tolerance.
let logLikelihood (tolerance: float) : StopRule<FitState> =
    FitRules.below Criterion.LogLikelihoodChange "change in log-likelihood" _.LogLikelihoodChange tolerance

/// The largest |entry| of the score is below the tolerance.
let score (tolerance: float) : StopRule<FitState> =
    FitRules.below Criterion.Score "score" _.ScoreSize tolerance

/// So many steps have been taken. This is never reported as convergence.
let after (iterations: int) : StopRule<FitState> = FitRules.after iterations

/// Each estimate is within 1e-7 × max(its size, its standard error) of the maximum, in any units; or there is no
/// maximum to reach.
let accurate: StopRule<FitState> = FitRules.accurate

/// The default rule for fits: accurate, or 1,000 iterations.
let standard: StopRule<FitState> = FitRules.standard

/// Every coefficient's bulk ESS is at least this, and every R-hat at most 1.01.
let untilEss (ess: float) : StopRule<RunningSummary> = SampleRules.untilEss ess

/// The Monte Carlo error of every coefficient's mean is below the bound.
let untilMcse (bound: float) : StopRule<RunningSummary> = SampleRules.untilMcse bound

/// Each chain has kept so many draws.
let afterDraws (draws: int) : StopRule<RunningSummary> = SampleRules.afterDraws draws

/// A condition of your own. A result that it ends counts as converged only if it passes the library's own test.
let where (name: string) (holds: 'State -> bool) : StopRule<'State> =
    StopRule<'State>.Where(name, Cause.Condition, holds)

/// A condition on a memory that is folded over the states. Every run starts from this memory, so it must be immutable.
let rec fold
    (name: string)
    (update: 'Memory -> 'State -> 'Memory)
    (memory: 'Memory)
    (holds: 'Memory -> bool)
    : StopRule<'State> =
    StopRule(
        name,
        false,
        fun state ->
            let memory = update memory state

            let ending =
                if holds memory then
                    Some { Rule = name; Cause = Cause.Condition }
                else
                    None

            struct (ending, fold name update memory holds)
    )

/// A fold whose memory is made anew for each run, so that the update may change it in place.
let foldWith
    (name: string)
    (update: 'Memory -> 'State -> 'Memory)
    (createMemory: unit -> 'Memory)
    (holds: 'Memory -> bool)
    : StopRule<'State> =
    StopRule(name, false, fun state -> (fold name update (createMemory ()) holds).Judge state)

/// The rule has held so many times running.
let times (count: int) (rule: StopRule<'State>) : StopRule<'State> = rule.Times count
