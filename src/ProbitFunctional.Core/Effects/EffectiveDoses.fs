namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Threading

/// One group's linear predictor as a line in t, which is the dose or a monotone function of it:
/// η = (AtZero + t Slope)·β + Offset.
[<NoEquality; NoComparison>]
type internal DoseLine =
    {
        Name: string
        Probability: float
        AtZero: float[]
        Slope: float[]
        Offset: float
        /// The dose at a value of t; NaN if no dose gives it.
        ToDose: Func<float, float>
        /// The derivative of t at a dose.
        Derivative: Func<float, float>
    }

/// The dose at which the probability of a success has a given value.
module internal EffectiveDoses =
    let private solve (line: DoseLine) (link: float) (parameters: float[]) : float =
        (link - line.Offset - Vectors.dot line.AtZero parameters)
        / Vectors.dot line.Slope parameters

    let private unbounded (line: DoseLine) : Warning =
        Warning.Create(
            "unbounded-dose",
            $"The interval of {Text.printable line.Name} is unbounded, because the slope is not clearly different from zero. "
            + "The data do not show that the dose has an effect: add subjects, or widen the range of doses."
        )

    let private unreached (line: DoseLine) : Warning =
        Warning.Create(
            "unbounded-dose",
            $"{Text.printable line.Name}, or an end of its interval, lies beyond every dose for which the formula has a value. "
            + "Ask for a probability nearer those observed, or use the logarithm of the dose."
        )

    /// The doses at two values of t, in order. An end that no dose reaches is infinite.
    let private ends (line: DoseLine) (dose: float) (low: float) (high: float) : float * float =
        let orElse (fallback: float) (t: float) =
            let value = line.ToDose.Invoke t
            if Double.IsNaN value then fallback else value

        if line.Derivative.Invoke dose > 0.0 then
            orElse -infinity low, orElse infinity high
        else
            orElse -infinity high, orElse infinity low

    /// Fieller's (1954) interval for t̂ + u holds each u with (b u)² ≤ z² ‖c + u s‖², where b is the slope, and c and s
    /// are the covariance's root times the row at t̂ and times the slope's row. It is bounded if |b| > z ‖s‖.
    let private fieller (critical: float) (slope: float) (c: float[]) (s: float[]) : float * float =
        let squared = critical * critical
        let curvature = slope * slope - squared * Vectors.dot s s
        let centre = squared * Vectors.dot c s / curvature
        let halfWidth = sqrt (centre * centre + squared * Vectors.dot c c / curvature)
        centre - halfWidth, centre + halfWidth

    /// With the delta method's error and Fieller's interval.
    let ofFit (fit: Fit) (line: DoseLine) : Coefficient =
        let parameters = DeltaMethod.position fit
        let slope = Vectors.dot line.Slope parameters
        let link = MeanFunction.Of(fit.Model.Design).Link line.Probability
        let t = solve line link parameters
        let row = Array.map2 (fun zero one -> zero + t * one) line.AtZero line.Slope
        let dose = line.ToDose.Invoke t
        let aliases = DeltaMethod.estimability fit.Model
        let rooted = DeltaMethod.rooted fit

        let error =
            DeltaMethod.stdError (rooted row) / abs (slope * line.Derivative.Invoke dose)

        let wald = DeltaMethod.estimate fit line.Name dose error
        let slopeError = DeltaMethod.stdError (rooted line.Slope)

        if not (aliases.Determines line.Slope && aliases.Determines row) then
            DeltaMethod.unknown fit line.Name (DeltaMethod.notEstimable line.Name)
        elif Double.IsNaN slopeError then
            wald
        elif abs slope <= DeltaMethod.critical fit * slopeError then
            wald.WithInterval(-infinity, infinity).OrWarning(unbounded line)
        elif Double.IsNaN dose then
            wald.OrWarning(unreached line)
        else
            let below, above =
                fieller (DeltaMethod.critical fit) slope (rooted row) (rooted line.Slope)

            let lower, upper = ends line dose (t + below) (t + above)

            if Double.IsFinite(lower + upper) then
                wald.WithInterval(lower, upper)
            else
                wald.WithInterval(lower, upper).OrWarning(unreached line)

    /// A dose is a ratio, so it has no moments if the slope can be zero. Its quantiles are found through those of t.
    let ofSample (sample: Sample) (lines: DoseLine[]) (cancellation: CancellationToken) : ImmutableArray<Marginal> =
        let draws = PosteriorEffects.draws sample
        let means = MeanFunction.Of sample.Posterior.Model.Design

        let summarise (line: DoseLine) =
            cancellation.ThrowIfCancellationRequested()

            let ofDraws (values: float[]) =
                (PosteriorEffects.summarise sample [| line.Name |] (fun _ -> values))[0]

            let slopes = draws |> Array.map (Vectors.dot line.Slope)
            let ts = draws |> Array.map (solve line (means.Link line.Probability))
            let slope = ofDraws slopes
            let t = ofDraws ts
            let median = line.ToDose.Invoke t.Median
            let lower, upper = ends line median t.Lower t.Upper
            let doses = ts |> Array.map line.ToDose.Invoke

            let quantilesOnly (lower: float) (upper: float) (warning: Warning) =
                { t with
                    mean = nan
                    sd = nan
                    mcse = nan
                    lower = lower
                    median = median
                    upper = upper
                    warning = warning
                }

            if draws.Length = 0 then
                t
            elif slope.Lower * slope.Upper <= 0.0 then
                quantilesOnly -infinity infinity (unbounded line)
            elif not (Double.IsFinite(lower + median + upper)) then
                quantilesOnly lower upper (unreached line)
            elif Array.min slopes * Array.max slopes <= 0.0 || not (Vectors.isFinite doses) then
                Warning.Create(
                    "no-posterior-mean",
                    $"{Text.printable line.Name} has no posterior mean, because the slope is near zero in some draws. Use its median and its interval."
                )
                |> quantilesOnly lower upper
            else
                ofDraws doses

        lines |> Array.map summarise |> Vectors.freeze
