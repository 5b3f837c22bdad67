namespace ProbitFunctional

open System
open System.Threading

/// The chains' settings, with what a run may take of the machine. SampleOptions documents the fields.
[<NoEquality; NoComparison>]
type internal RunSettings =
    {
        Sampling: ChainSettings
        Threads: Nullable<int>
        Clock: TimeProvider
        TimeLimit: Nullable<TimeSpan>
        Cancellation: CancellationToken
    }

module internal RunContexts =
    let private capacity (posterior: Posterior) (chains: int) : int =
        History.capacity (Resources.memoryBudget ()) chains posterior.likelihood.Parameters

    /// Every refusal that needs no work on the data.
    let check (keepsDraws: bool) (posterior: Posterior) (run: RunSettings) : unit =
        Chains.check posterior.model run.Sampling
        Require.atLeast 1 "threads" (run.Threads.GetValueOrDefault 1) |> ignore
        let chains, draws = run.Sampling.Chains, run.Sampling.Draws.GetValueOrDefault 1

        if keepsDraws && draws > capacity posterior chains then
            raise (
                BadInputException
                    $"{Text.whole draws} draws in each of {chains} chains are too many to keep in memory: with {posterior.likelihood.Parameters} coefficients the limit is {Text.whole (capacity posterior chains)} a chain. Ask for fewer draws and thin them, or read them as a stream, which keeps none."
            )

    /// `disposal` ends the work of a stream that nobody listens to any more.
    let create (disposal: CancellationToken) (keepsDraws: bool) (posterior: Posterior) (run: RunSettings) : RunContext =
        let settings = run.Sampling
        let interruption = Loop.interruption run.Clock run.TimeLimit run.Cancellation
        let canEnd = run.TimeLimit.HasValue || run.Cancellation.CanBeCanceled

        let poll () =
            if disposal.IsCancellationRequested then
                raise (
                    InterruptedException
                        {
                            Rule = "disposal"
                            Cause = Cause.Interruption
                        }
                )

            if canEnd then
                match interruption.Judge() with
                | struct (Some ending, _) -> raise (InterruptedException ending)
                | _ -> ()

        let limit =
            if settings.Draws.HasValue then
                int64 settings.Draws.Value,
                {
                    Rule = (SampleRules.afterDraws settings.Draws.Value).ToString()
                    Cause = Cause.Limit
                }
            elif keepsDraws then
                int64 (capacity posterior settings.Chains), Runs.memoryLimit
            else
                Int64.MaxValue, Runs.memoryLimit

        {
            target = posterior
            settings = settings
            threads = run.Threads.GetValueOrDefault(Resources.processors ())
            keepsDraws = keepsDraws
            limit = limit
            poll = poll
        }
