/// Turns any pure step function into a lazy sequence or a stream. Each begins with the start, and ends with the
/// state at which the rule fires.
[<RequireQualifiedAccess>]
module ProbitFunctional.FSharp.Iterate

open System
open System.Collections.Generic
open System.Reactive.Concurrency
open System.Reactive.Linq
open System.Threading
open System.Threading.Tasks
open ProbitFunctional

/// The lazy sequence of states.
let states (step: 'State -> 'State) (rule: StopRule<'State>) (start: 'State) : seq<'State> =
    Loop.trace step rule start |> Loop.states

/// Takes no further step once the time is up, by this clock: usually TimeProvider.System.
/// Timeout.InfiniteTimeSpan is no limit.
let within (clock: TimeProvider) (limit: TimeSpan) (states: seq<'State>) : seq<'State> =
    states
    |> Loop.interrupt (fun () -> Loop.interruption clock (Nullable limit) CancellationToken.None)

/// Takes no further step once the token is cancelled.
let untilCancelled (token: CancellationToken) (states: seq<'State>) : seq<'State> =
    states
    |> Loop.interrupt (fun () ->
        StopRule<'State>.Where("cancellation", Cause.Interruption, fun _ -> token.IsCancellationRequested))

/// Seq.delay does its work in GetEnumerator, on the subscriber's thread. This puts it off until a state is asked for.
let private deferred (states: seq<'State>) : seq<'State> = Seq.concat [ states ]

/// A cold stream of a lazy sequence. The work runs on the scheduler, and ends when the subscription is disposed.
let toObservable (scheduler: IScheduler) (states: seq<'State>) : IObservable<'State> =
    (deferred states).ToObservable scheduler

/// An asynchronous view of a lazy sequence. Each state is computed on the thread pool, when it is asked for.
/// Cancellation ends the wait at once; a step that is under way finishes unseen.
let toAsyncEnumerable (states: seq<'State>) : IAsyncEnumerable<'State> =
    { new IAsyncEnumerable<'State> with
        member _.GetAsyncEnumerator token =
            let source = (deferred states).GetEnumerator()
            let step = ref (Task.FromResult true)

            { new IAsyncEnumerator<'State> with
                member _.Current = source.Current

                member _.MoveNextAsync() =
                    step.Value <- Task.Run(Func<bool> source.MoveNext, token)
                    ValueTask<bool>(step.Value.WaitAsync token)

                member _.DisposeAsync() =
                    if step.Value.IsCompleted then
                        source.Dispose()
                    else
                        step.Value.ContinueWith(Action<Task>(fun _ -> source.Dispose()), TaskScheduler.Default)
                        |> ignore

                    ValueTask.CompletedTask
            }
    }

/// The cold stream of states, computed on a scheduler. Use this rather than SubscribeOn, which cannot stop the work.
let observeOn
    (scheduler: IScheduler)
    (step: 'State -> 'State)
    (rule: StopRule<'State>)
    (start: 'State)
    : IObservable<'State> =
    states step rule start |> toObservable scheduler

/// The cold stream of states, computed on the subscriber's thread.
let observe (step: 'State -> 'State) (rule: StopRule<'State>) (start: 'State) : IObservable<'State> =
    observeOn CurrentThreadScheduler.Instance step rule start
