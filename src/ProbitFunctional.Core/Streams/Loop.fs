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

/// Runs to the end, and shows each state on the way.
let finish (show: 'State -> unit) (trace: seq<struct ('State * Ending option)>) : 'State * Ending =
    trace
    |> Seq.pick (fun (struct (state, ending)) ->
        show state
        ending |> Option.map (fun ending -> state, ending))

/// A time limit from now on, and a cancellation, as a rule for one run. It is not pure, so it is never handed out.
let interruption (clock: TimeProvider) (limit: Nullable<TimeSpan>) (token: CancellationToken) : StopRule<'State> =
    let started = clock.GetTimestamp()

    let isLate (_: 'State) =
        limit.HasValue && clock.GetElapsedTime started >= limit.Value

    StopRule<'State>.Where("cancellation", Cause.Interruption, fun _ -> token.IsCancellationRequested)
    <|> StopRule<'State>.Where("the time limit", Cause.Interruption, isLate)
