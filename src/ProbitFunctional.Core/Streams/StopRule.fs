namespace ProbitFunctional

/// What it means that a rule fired, from the least that it says about the result to the most.
type internal Cause =
    /// Out of time, or cancelled.
    | Interruption = 0
    /// Out of iterations or draws.
    | Limit = 1
    /// A condition that says nothing about convergence. The result is judged by itself.
    | Condition = 2
    /// A tolerance was met.
    | Tolerance = 3

/// The rule that ended a run.
type internal Ending = { Rule: string; Cause: Cause }

/// A figure that one of the library's rules holds to a threshold.
type internal Criterion =
    | AbsoluteChange = 0
    | RelativeChange = 1
    | ModifiedRelativeChange = 2
    | LogLikelihoodChange = 3
    | Score = 4
    | DistanceToMaximum = 5
    | BulkEss = 6

/// When to end a run. A rule is a value: it remembers earlier states as a pure fold, so it can serve many runs at once.
[<Sealed>]
type StopRule<'State>
    private
    (
        name: string,
        isBounded: bool,
        thresholds: (Criterion * float) list,
        parts: (StopRule<'State> * StopRule<'State> * (Ending option -> Ending option -> Ending option)) option,
        judge: 'State -> struct (Ending option * StopRule<'State>)
    ) =

    internal new(name: string, isBounded: bool, judge: 'State -> struct (Ending option * StopRule<'State>)) =
        StopRule(name, isBounded, [], None, judge)

    member private _.AllThresholds: (Criterion * float) list = thresholds

    /// The thresholds that the rule's parts set for a figure, for a plot to mark.
    member internal _.Thresholds(criterion: Criterion) : float[] =
        thresholds |> List.filter (fst >> (=) criterion) |> List.map snd |> List.toArray

    /// The same rule, known to hold a figure to this threshold.
    member internal _.WithThreshold(criterion: Criterion, threshold: float) : StopRule<'State> =
        StopRule(name, isBounded, (criterion, threshold) :: thresholds, parts, judge)

    /// Whether the rule ends every run, because of a limit in it.
    member internal _.IsBounded: bool = isBounded

    /// Whether the rule fires at this state, and the rule for the next one.
    member internal _.Judge(state: 'State) : struct (Ending option * StopRule<'State>) = judge state

    /// A rule with no memory.
    static member internal Where(name: string, cause: Cause, holds: 'State -> bool) : StopRule<'State> =
        let fired = Some { Rule = name; Cause = cause }

        let rec rule () =
            StopRule(name, (cause = Cause.Limit), fun state -> struct ((if holds state then fired else None), rule ()))

        rule ()

    /// A limit on a state's count of steps. The rule counts them too, since a user's step may return its own state.
    static member internal Limit(name: string, limit: int, steps: 'State -> int) : StopRule<'State> =
        let fired = Some { Rule = name; Cause = Cause.Limit }

        let rec after (taken: int) =
            StopRule(
                name,
                true,
                fun state -> struct ((if max taken (steps state) >= limit then fired else None), after (taken + 1))
            )

        after 0

    static member private Join
        (
            name: string,
            isBounded: bool,
            left: StopRule<'State>,
            right: StopRule<'State>,
            join: Ending option -> Ending option -> Ending option
        ) : StopRule<'State> =
        StopRule(
            name,
            isBounded,
            left.AllThresholds @ right.AllThresholds,
            Some(left, right, join),
            fun state ->
                let struct (first, nextLeft) = left.Judge state
                let struct (second, nextRight) = right.Judge state
                struct (join first second, StopRule<'State>.Join(name, isBounded, nextLeft, nextRight, join))
        )

    /// The same combination by Or and And, with each of its conditions replaced.
    member internal this.MapConditions(replace: StopRule<'State> -> StopRule<'State>) : StopRule<'State> =
        match parts with
        | Some(left, right, join) ->
            StopRule<'State>.Join(name, isBounded, left.MapConditions replace, right.MapConditions replace, join)
        | None -> replace this

    /// Fires when either rule does. If both do, a tolerance is named before a limit.
    member this.Or(other: StopRule<'State>) : StopRule<'State> =
        let either (first: Ending option) (second: Ending option) =
            match first, second with
            | Some a, Some b when b.Cause > a.Cause -> second
            | _ -> Option.orElse second first

        StopRule<'State>
            .Join("(" + name + " or " + other.ToString() + ")", isBounded || other.IsBounded, this, other, either)

    /// Fires when both rules do, at the same state.
    member this.And(other: StopRule<'State>) : StopRule<'State> =
        let both (a: Ending) (b: Ending) =
            {
                Rule = a.Rule + " and " + b.Rule
                Cause = if a.Cause > b.Cause then a.Cause else b.Cause
            }

        StopRule<'State>
            .Join(
                "(" + name + " and " + other.ToString() + ")",
                isBounded && other.IsBounded,
                this,
                other,
                Option.map2 both
            )

    /// Fires when this rule has held so many times running.
    member this.Times([<AtLeast(1)>] times: int) : StopRule<'State> =
        let suffix =
            ", " + string<int>(Require.atLeast 1 (nameof times) times) + " times running"

        let rec after (held: int) (rule: StopRule<'State>) =
            StopRule(
                name + suffix,
                isBounded,
                thresholds,
                None,
                fun state ->
                    let struct (ending, next) = rule.Judge state
                    let held = if ending.IsSome then min times (held + 1) else 0

                    let fired =
                        if held = times then
                            ending |> Option.map (fun e -> { e with Rule = e.Rule + suffix })
                        else
                            None

                    struct (fired, after held next)
            )

        after 0 this

    /// Fires when either rule does. It has the precedence of <&>, so a <|> b <&> c is (a <|> b) <&> c.
    static member (<|>)(left: StopRule<'State>, right: StopRule<'State>) : StopRule<'State> = left.Or right

    /// Fires when both rules do. It binds no tighter than <|>, so use parentheses where the two meet.
    static member (<&>)(left: StopRule<'State>, right: StopRule<'State>) : StopRule<'State> = left.And right

    override _.ToString() : string = name
