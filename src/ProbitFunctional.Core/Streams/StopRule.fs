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

/// When to end a run. A rule is a value: it remembers earlier states as a pure fold, so it can serve many runs at once.
[<Sealed>]
type StopRule<'State>
    internal (name: string, isBounded: bool, judge: 'State -> struct (Ending option * StopRule<'State>)) =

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
            fun state ->
                let struct (first, nextLeft) = left.Judge state
                let struct (second, nextRight) = right.Judge state
                struct (join first second, StopRule<'State>.Join(name, isBounded, nextLeft, nextRight, join))
        )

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

    /// Fires when either rule does.
    static member (<|>)(left: StopRule<'State>, right: StopRule<'State>) : StopRule<'State> = left.Or right

    /// Fires when both rules do.
    static member (<&>)(left: StopRule<'State>, right: StopRule<'State>) : StopRule<'State> = left.And right

    override _.ToString() : string = name
