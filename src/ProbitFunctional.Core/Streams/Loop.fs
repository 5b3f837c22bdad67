/// The one loop. Every sequence, stream and finished result is a view of it.
module internal ProbitFunctional.Loop

open System
open System.Threading

/// The start and each later state, with the ending beside the last. A step runs only when its state is asked for.
let trace (step: 'State -> 'State) (rule: StopRule<'State>) (start: 'State) : seq<struct ('State * Ending option)> =
    let next (previous: struct ('State * StopRule<'State> * bool) option) =
        previous
        |> Option.map (fun (struct (state, rule, isStart)) ->
            let state = if isStart then state else step state
            let struct (ending, rule) = rule.Judge state

            struct (state, ending),
            (if ending.IsSome then
                 None
             else
                 Some(struct (state, rule, false))))

    Seq.unfold next (Some(struct (start, rule, true)))

let states (trace: seq<struct ('State * Ending option)>) : seq<'State> =
    trace |> Seq.map (fun (struct (state, _)) -> state)

let private fired (rule: StopRule<'State>) (state: 'State) : Ending option =
    let struct (ending, _) = rule.Judge state
    ending

/// Ends a sequence early. The rule is asked just before each step, so it sees what happened while a state was shown.
let interrupt (rule: unit -> StopRule<'State>) (states: seq<'State>) : seq<'State> =
    seq {
        let rule = rule ()
        use source = states.GetEnumerator()
        let mutable isOver = false

        while not isOver && source.MoveNext() do
            yield source.Current
            isOver <- (fired rule source.Current).IsSome
    }

/// Runs to the end or to an interruption, and shows each state on the way.
let finishUnless
    (interruption: StopRule<'State>)
    (show: 'State -> unit)
    (trace: seq<struct ('State * Ending option)>)
    : 'State * Ending =
    trace
    |> Seq.pick (fun (struct (state, ending)) ->
        show state

        ending
        |> Option.orElseWith (fun () -> fired interruption state)
        |> Option.map (fun ending -> state, ending))

/// Runs to the end, and shows each state on the way.
let finish (show: 'State -> unit) (trace: seq<struct ('State * Ending option)>) : 'State * Ending =
    finishUnless (StopRule<'State>.Where("nothing", Cause.Interruption, fun _ -> false)) show trace

/// A time limit from now on, and a cancellation, as a rule for one run. It is not pure, so it is never handed out.
let interruption (clock: TimeProvider) (limit: Nullable<TimeSpan>) (token: CancellationToken) : StopRule<'State> =
    let started = clock.GetTimestamp()

    let isLate (_: 'State) =
        limit.HasValue
        && limit.Value <> Timeout.InfiniteTimeSpan
        && clock.GetElapsedTime started >= limit.Value

    StopRule<'State>.Where("cancellation", Cause.Interruption, fun _ -> token.IsCancellationRequested)
    <|> StopRule<'State>.Where("the time limit", Cause.Interruption, isLate)
