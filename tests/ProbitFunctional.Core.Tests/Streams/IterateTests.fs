module ProbitFunctional.Tests.Streams.IterateTests

open System
open System.Linq
open System.Reactive.Concurrency
open System.Reactive.Linq
open System.Threading
open Microsoft.Reactive.Testing
open Xunit
open ProbitFunctional
open ProbitFunctional.FSharp

let never: StopRule<int> = Stop.where "never" (fun _ -> false)
let patience = TimeSpan.FromSeconds 30.0

/// A step that counts its calls.
type Counter() =
    let mutable calls = 0
    member _.Calls = Volatile.Read &calls

    member _.Step(state: int) =
        Interlocked.Increment &calls |> ignore
        state + 1

let collect (stream: IObservable<'T>) =
    stream.ToArray().Timeout(patience).Wait()

/// Returns once the scheduler's one thread has done all that it was given so far.
let drain (scheduler: IScheduler) =
    Observable.Return(0, scheduler) |> collect |> ignore

[<Fact>]
let ``nothing runs before a subscription, and each subscriber gets the same states`` () =
    let counter = Counter()
    let stream = Iterate.observe counter.Step (Stop.where "three" ((=) 3)) 0
    Assert.Equal(0, counter.Calls)
    Assert.Equal<int>([| 0; 1; 2; 3 |], collect stream)
    Assert.Equal<int>([| 0; 1; 2; 3 |], collect stream)
    Assert.Equal(6, counter.Calls)

[<Fact>]
let ``Take stops an endless stream`` () =
    let counter = Counter()
    Assert.Equal<int>([| 0; 1; 2 |], collect ((Iterate.observe counter.Step never 0).Take 3))
    Assert.Equal(2, counter.Calls)

[<Fact>]
let ``Take stops the work on a background scheduler`` () =
    use scheduler = new EventLoopScheduler()
    let counter = Counter()
    Assert.Equal<int>([| 0; 1; 2 |], collect ((Iterate.observeOn scheduler counter.Step never 0).Take 3))
    drain scheduler
    drain scheduler
    Assert.Equal(2, counter.Calls)

[<Fact>]
let ``disposal stops the work on a thread of its own`` () =
    use reached = new SemaphoreSlim(0)
    use disposed = new SemaphoreSlim(0)
    let counter = Counter()
    let worker = ref Thread.CurrentThread

    let pause state =
        if state = 5 then
            worker.Value <- Thread.CurrentThread
            reached.Release() |> ignore
            disposed.Wait patience |> ignore

    let subscription =
        Iterate.observeOn NewThreadScheduler.Default counter.Step never 0
        |> Observable.subscribe pause

    Assert.True(reached.Wait patience)
    subscription.Dispose()
    disposed.Release() |> ignore
    Assert.True(worker.Value.Join patience)
    Assert.Equal(5, counter.Calls)

[<Fact>]
let ``disposal stops the work in virtual time`` () =
    let scheduler, counter = TestScheduler(), Counter()
    let subscription = (Iterate.observeOn scheduler counter.Step never 0).Subscribe()
    scheduler.AdvanceBy 4L
    subscription.Dispose()
    scheduler.AdvanceBy 100L
    Assert.Equal(3, counter.Calls)

[<Fact>]
let ``a step or a rule that fails ends the stream with its error`` () =
    let error = InvalidOperationException "broken"

    let failAtTwo state =
        if state = 2 then
            raise error

    for stream in
        [
            Iterate.observe
                (fun state ->
                    failAtTwo state
                    state + 1)
                never
                0
            Iterate.observeOn
                TaskPoolScheduler.Default
                ((+) 1)
                (Stop.where "broken" (fun state ->
                    failAtTwo state
                    false))
                0
        ] do
        let notices = collect (stream.Materialize())
        Assert.Equal(1, notices[1].Value)
        Assert.Same(error, (Array.last notices).Exception)

[<Fact>]
let ``the asynchronous view computes only the states that are asked for`` () =
    task {
        let counter = Counter()
        let states = Iterate.states counter.Step never 0 |> Iterate.toAsyncEnumerable
        let! first = states.Take(3).ToArrayAsync()
        Assert.Equal<int>([| 0; 1; 2 |], first)
        Assert.Equal(2, counter.Calls)
    }

[<Fact>]
let ``a time limit counts from the start of each run`` () =
    let counter = Counter()

    let clock =
        { new TimeProvider() with
            member _.TimestampFrequency = 1L
            member _.GetTimestamp() = int64 counter.Calls
        }

    let states =
        Iterate.states counter.Step never 0
        |> Iterate.within clock (TimeSpan.FromSeconds 4.0)

    Assert.Equal<int>([ 0..4 ], List.ofSeq states)
    Assert.Equal<int>([ 0..4 ], List.ofSeq states)

[<Fact>]
let ``no step starts after cancellation`` () =
    use cancellation = new CancellationTokenSource()

    let states =
        Iterate.states ((+) 1) never 0 |> Iterate.untilCancelled cancellation.Token

    let seen =
        [
            for state in states do
                if state = 2 then
                    cancellation.Cancel()

                state
        ]

    Assert.Equal<int>([ 0; 1; 2 ], seen)
