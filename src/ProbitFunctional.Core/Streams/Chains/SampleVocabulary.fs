/// Runs chains: as streams, or to a finished sample. A run is described by piping `Sampling.seeded` through the
/// functions that change it.
[<RequireQualifiedAccess>]
module ProbitFunctional.FSharp.Sampling

open System
open System.Reactive.Concurrency
open System.Threading
open ProbitFunctional

/// How to run the chains.
[<NoEquality; NoComparison>]
type Settings = internal { run: RunSettings }

/// Four chains of the auto sampler, from this seed.
let seeded (seed: uint64) : Settings =
    {
        run =
            {
                Sampling = Chains.standard seed
                Threads = Nullable()
                Clock = TimeProvider.System
                TimeLimit = Nullable()
                Cancellation = CancellationToken.None
            }
    }

/// Which sampler to use.
let withSampler (sampler: Sampler) (settings: Settings) : Settings =
    { settings with
        run.Sampling.Sampler = sampler
    }

/// A proposal to use as it is, with no tuning.
let withProposal (proposal: Proposal) (settings: Settings) : Settings =
    { settings with
        run.Sampling.Proposal = proposal
    }

/// The number of chains.
let withChains (chains: int) (settings: Settings) : Settings =
    { settings with
        run.Sampling.Chains = chains
    }

/// The draws that each chain keeps, at most.
let withDraws (draws: int) (settings: Settings) : Settings =
    { settings with
        run.Sampling.Draws = Nullable draws
    }

/// The steps that each chain takes before it keeps any draw.
let withBurnIn (steps: int) (settings: Settings) : Settings =
    { settings with
        run.Sampling.BurnIn = Nullable steps
    }

/// Keeps one draw in so many steps.
let withThinning (steps: int) (settings: Settings) : Settings =
    { settings with
        run.Sampling.Thin = steps
    }

/// The probability of the credible intervals.
let withLevel (level: float) (settings: Settings) : Settings =
    { settings with
        run.Sampling.Level = level
    }

/// The most threads to use. It changes no draw.
let withThreads (threads: int) (settings: Settings) : Settings =
    { settings with
        run.Threads = Nullable threads
    }

/// Ends the run when the rule fires. A condition on counts is asked after every draw, and one on the diagnostics
/// whenever they are fresh.
let until (rule: StopRule<RunningSummary>) (settings: Settings) : Settings =
    { settings with
        run.Sampling.Stop = rule
    }

/// Ends the run when the time is up, by this clock: usually TimeProvider.System.
let within (clock: TimeProvider) (limit: TimeSpan) (settings: Settings) : Settings =
    { settings with
        run.Clock = clock
        run.TimeLimit = Nullable limit
    }

/// Ends the run when the token is cancelled.
let untilCancelled (token: CancellationToken) (settings: Settings) : Settings =
    { settings with
        run.Cancellation = token
    }

/// The cold stream of draws, computed on a scheduler. Use this rather than SubscribeOn, which cannot stop the work.
let drawsOn (scheduler: IScheduler) (settings: Settings) (posterior: Posterior) : IObservable<Draw> =
    Samples.draws scheduler posterior settings.run

/// The cold stream of draws, every chain's first and then every chain's second. It is endless unless the settings
/// end it.
let draws (settings: Settings) (posterior: Posterior) : IObservable<Draw> =
    drawsOn CurrentThreadScheduler.Instance settings posterior

/// The cold stream of running summaries, computed on a scheduler.
let summariesOn (scheduler: IScheduler) (settings: Settings) (posterior: Posterior) : IObservable<RunningSummary> =
    Samples.summaries scheduler posterior settings.run

/// The cold stream of running summaries.
let summaries (settings: Settings) (posterior: Posterior) : IObservable<RunningSummary> =
    summariesOn CurrentThreadScheduler.Instance settings posterior

/// Runs to the end: 2,500 draws a chain, unless the settings give a number or a rule. A sample whose chains have not
/// mixed is the Error, and its message says what to try.
let run (settings: Settings) (posterior: Posterior) : Result<Sample, Sample> =
    let sample = Samples.run ignore posterior settings.run

    if sample.Status = Status.Converged then
        Ok sample
    else
        Error sample
