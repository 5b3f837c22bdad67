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

/// The lazy sequence of a stream's rounds, for a token that says when nobody wants any more. The options are checked at
/// once. Draws are kept only if the summaries are to be read, or a rule needs them.
let rounds (readsSummaries: bool) (posterior: Posterior) (settings: RunSettings) : Func<CancellationToken, seq<Run>> =
    let keepsDraws = readsSummaries || not (isNull settings.Sampling.Stop)
    RunContexts.check keepsDraws posterior settings

    Func<CancellationToken, seq<Run>>(fun disposal ->
        Seq.delay (fun () -> Runs.trace (RunContexts.create disposal keepsDraws posterior settings))
        |> Loop.states
        |> Seq.collect refuseAtLimit)

/// The cold stream of those rounds.
let observe (scheduler: IScheduler) (rounds: Func<CancellationToken, seq<Run>>) : IObservable<Run> =
    Observable.Using(
        (fun () -> new CancellationDisposable()),
        fun (disposal: CancellationDisposable) -> rounds.Invoke disposal.Token |> Iterate.toObservable scheduler
    )

let draws (scheduler: IScheduler) (posterior: Posterior) (settings: RunSettings) : IObservable<Draw> =
    (observe scheduler (rounds false posterior settings)).SelectMany(Func<Run, seq<Draw>> Runs.draws)

let summaries (scheduler: IScheduler) (posterior: Posterior) (settings: RunSettings) : IObservable<RunningSummary> =
    (observe scheduler (rounds true posterior settings)).Select(fun (run: Run) -> run.summary)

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
