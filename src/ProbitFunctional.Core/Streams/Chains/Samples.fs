/// The three views of a run: its draws, its running summaries, and the finished sample.
module internal ProbitFunctional.Samples

open System
open System.Reactive.Concurrency
open System.Reactive.Disposables
open System.Reactive.Linq
open System.Threading
open ProbitFunctional.FSharp

/// A stream has no warnings, and to complete at the limit would say that its rule had fired.
let private refuseAtLimit (run: Run) : Run seq =
    seq {
        run

        if run.over = Some Runs.memoryLimit then
            raise (
                BadInputException
                    $"The run has reached {Text.whole run.summary.kept} draws a chain, the most that are kept in memory for its diagnostics. Thin the draws, or stream them with no stop rule, which keeps none."
            )
    }

/// The options are checked at once, and all else waits for a subscriber.
let private observe
    (keepsDraws: bool)
    (scheduler: IScheduler)
    (posterior: Posterior)
    (settings: RunSettings)
    : IObservable<Run> =
    RunContexts.check keepsDraws posterior settings

    Observable.Using(
        (fun () -> new CancellationDisposable()),
        fun (disposal: CancellationDisposable) ->
            Seq.delay (fun () -> Runs.trace (RunContexts.create disposal.Token keepsDraws posterior settings))
            |> Loop.states
            |> Seq.collect refuseAtLimit
            |> Iterate.toObservable scheduler
    )

/// Draws are kept only if a rule needs them.
let draws (scheduler: IScheduler) (posterior: Posterior) (settings: RunSettings) : IObservable<Draw> =
    (observe (not (isNull settings.Sampling.Stop)) scheduler posterior settings)
        .SelectMany(Func<Run, seq<Draw>> Runs.draws)

let summaries (scheduler: IScheduler) (posterior: Posterior) (settings: RunSettings) : IObservable<RunningSummary> =
    (observe true scheduler posterior settings).Select(fun (run: Run) -> run.summary)

/// Runs to the end, and shows each round on the way.
let run (show: Run -> unit) (posterior: Posterior) (given: RunSettings) : Sample =
    let settings =
        if given.Sampling.Draws.HasValue || not (isNull given.Sampling.Stop) then
            given
        else
            { given with
                RunSettings.Sampling.Draws = Nullable Chains.DefaultDraws
            }

    RunContexts.check true posterior settings

    let last, ending =
        RunContexts.create CancellationToken.None true posterior settings
        |> Runs.trace
        |> Loop.finish show

    Sample(posterior, settings.Sampling, last, ending)
