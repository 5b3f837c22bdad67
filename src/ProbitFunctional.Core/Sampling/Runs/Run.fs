namespace ProbitFunctional

open System
open System.Collections.Immutable

/// Abandons the work in hand when a run is cancelled or out of time.
exception internal InterruptedException of Ending

/// What stays the same through one run.
[<NoEquality; NoComparison>]
type internal RunContext =
    {
        target: Posterior
        settings: ChainSettings
        threads: int
        keepsDraws: bool
        /// The most draws that a chain may keep, and what it means to get there.
        limit: int64 * Ending
        /// Throws an InterruptedException if the run is to be abandoned.
        poll: unit -> unit
    }

/// A run after some rounds. In a round every chain takes the same number of steps, on threads.
[<NoEquality; NoComparison>]
type internal Run =
    {
        chains: TunedChain[]
        tunes: bool
        samplerReason: string
        /// For each chain, the states that the last round kept.
        fresh: ChainState[][]
        history: History
        summary: RunningSummary
        /// The rule to ask next: None if there is none, or once it has fired.
        rule: StopRule<RunningSummary> option
        over: Ending option
    }

module internal Runs =
    /// The first round is this short, and rounds then double, so that a subscriber who takes a few draws pays for few.
    [<Literal>]
    let private FirstRound = 16L

    let memoryLimit: Ending =
        {
            Rule = "the limit on draws kept in memory"
            Cause = Cause.Limit
        }

    let private diagnose
        (context: RunContext)
        (length: int)
        (history: History)
        (summary: RunningSummary)
        : RunningSummary =
        let settings, names = context.settings, context.target.model.names

        let marginals () =
            Marginals.ofMany context.threads settings.Level (settings.Chains, length) names (fun j ->
                History.gather (Array.init settings.Chains id) length j history)

        if context.keepsDraws && (length <> summary.diagnosed || length = 0) then
            { summary with
                diagnosed = length
                diagnosis = lazy Diagnoses.ofMarginals (marginals ())
            }
        else
            summary

    /// The last length up to `kept` at which the diagnostics move on.
    [<TailCall>]
    let rec private checkpoint (kept: int64) (last: int) : int =
        let next = Diagnoses.nextLength (int64 last)
        if next <= kept then checkpoint kept (int next) else last

    /// The summary at the round's draw of this number, from 0, given the one at any earlier draw.
    let private summaryAt (context: RunContext) (run: Run) (draw: int) (earlier: RunningSummary) : RunningSummary =
        let steps = run.fresh[0].[draw].iteration
        let kept = steps / int64 context.settings.Thin

        let summary =
            { earlier with
                kept = kept
                acceptanceRate =
                    (run.fresh |> Array.averageBy (fun chain -> chain[draw].acceptances))
                    / float steps
                divergent = run.fresh |> Array.sumBy (fun chain -> chain[draw].divergences)
            }

        let length =
            if context.keepsDraws then
                checkpoint kept earlier.diagnosed
            else
                0

        if length = earlier.diagnosed then
            summary
        else
            diagnose context length run.history summary

    let private finish (context: RunContext) (ending: Ending) (run: Run) : Run =
        { run with
            over = Some ending
            summary = diagnose context (int run.summary.kept) run.history run.summary
        }

    /// Asks the rule after each of the round's draws, and drops the draws after the one at which it fires.
    let private judge (context: RunContext) (run: Run) : Run =
        let count = run.fresh[0].Length

        let rec ask draw (rule: StopRule<RunningSummary>) earlier =
            if draw = count then
                { run with
                    rule = Some rule
                    summary = earlier
                }
            else
                let summary = summaryAt context run draw earlier

                match rule.Judge(diagnose context (int summary.kept) run.history summary) with
                | struct (None, next) -> ask (draw + 1) next summary
                | struct (Some ending, _) ->
                    finish
                        context
                        ending
                        { run with
                            rule = None
                            summary = summary
                            fresh = run.fresh |> Array.map (Array.take (draw + 1))
                        }

        match run.rule with
        | Some rule -> ask 0 rule run.summary
        | None when count = 0 -> run
        | None ->
            { run with
                summary = summaryAt context run (count - 1) run.summary
            }

    /// Takes at most so many steps in every chain.
    let private advance (context: RunContext) (tunes: bool) (most: int64) (run: Run) : (TunedChain * ChainState[])[] =
        let chains, threads = run.chains.Length, context.threads
        let posterior = Posteriors.withThreads (max 1 (threads / chains)) context.target
        let taken = int64 run.summary.burnInDone + run.chains[0].current.iteration
        let longest = TunedChains.roundLength posterior run.summary.sampler chains
        let steps = int (min (min most (int64 longest)) (max FirstRound taken))

        Resources.parallelInit threads chains (fun k ->
            TunedChains.advance context.poll posterior tunes steps run.chains[k])

    let private burnIn (context: RunContext) (run: Run) : Run =
        let advanced =
            advance context run.tunes (int64 (run.summary.burnInSteps - run.summary.burnInDone)) run

        let taken = run.summary.burnInDone + (snd advanced[0]).Length

        { run with
            chains =
                advanced
                |> Array.map (
                    fst
                    >> if taken = run.summary.burnInSteps then
                           TunedChains.endBurnIn
                       else
                           id
                )
            summary = { run.summary with burnInDone = taken }
        }

    let private sample (context: RunContext) (run: Run) : Run =
        let thin = int64 context.settings.Thin
        let most, ending = context.limit

        let left =
            if most = Int64.MaxValue then
                most
            else
                most * thin - run.chains[0].current.iteration

        let chains, states = Array.unzip (advance context false left run)

        let fresh =
            if thin = 1L then
                states
            else
                states |> Array.map (Array.filter (fun s -> s.iteration % thin = 0L))

        let history =
            if context.keepsDraws then
                History.add fresh run.history
            else
                []

        let judged =
            judge
                context
                { run with
                    chains = chains
                    fresh = fresh
                    history = history
                }

        if judged.over.IsNone && judged.summary.kept = most then
            finish context ending judged
        else
            judged

    /// One round. An interrupted round is dropped whole, so the chains keep one length.
    let private step (context: RunContext) (run: Run) : Run =
        try
            if run.summary.burnInDone < run.summary.burnInSteps then
                burnIn context run
            else
                sample context run
        with InterruptedException ending ->
            finish context ending { run with fresh = [| [||] |] }

    let private start (context: RunContext) : Run =
        let settings = context.settings
        let posterior = Posteriors.withThreads context.threads context.target

        let unstarted sampler =
            {
                chains = [||]
                tunes = false
                samplerReason = "The run ended before it began to sample."
                fresh = [| [||] |]
                history = []
                summary =
                    {
                        sampler = sampler
                        chainCount = settings.Chains
                        burnInSteps = Chains.burnIn posterior.likelihood.Parameters sampler settings
                        burnInDone = 0
                        kept = 0L
                        planned = settings.Draws
                        acceptanceRate = nan
                        divergent = 0L
                        diagnosed = 0
                        diagnosis = lazy Diagnoses.ofMarginals ImmutableArray.Empty
                        onRead = ignore
                    }
                rule = Option.ofObj settings.Stop |> Option.map FreshDiagnostics.forRun
                over = None
            }

        try
            let selection = Selections.select context.poll posterior settings

            let started chain =
                context.poll ()

                {
                    current =
                        if selection.proposal.Sampler = Sampler.Scalable then
                            Starts.dispersedBySurrogate posterior settings.Seed chain
                        else
                            Starts.dispersed posterior settings.Seed chain
                    proposal = selection.proposal
                }

            { unstarted selection.proposal.Sampler with
                chains = Array.init settings.Chains started
                tunes = selection.isTuned
                samplerReason = selection.reason
            }
        with InterruptedException ending ->
            finish context ending (unstarted settings.Sampler)

    /// The run after each round.
    let trace (context: RunContext) : seq<struct (Run * Ending option)> =
        let rec rule () =
            StopRule<Run>("the run's end", false, fun run -> struct (run.over, rule ()))

        Loop.trace (step context) (rule ()) (start context)

    /// The last round's draws: the first of every chain, then the second.
    let draws (run: Run) : seq<Draw> =
        let count = run.fresh[0].Length

        seq {
            for k in 0 .. count - 1 do
                for chain in 0 .. run.fresh.Length - 1 do
                    let state = run.fresh[chain][k]

                    {
                        chain = chain
                        iteration = run.summary.kept - int64 (count - 1 - k)
                        position = state.Position
                        logPosterior =
                            if state.logPosterior.IsSome then
                                state.LogPosterior
                            else
                                0.0
                        unevaluated = if state.logPosterior.IsNone then state.origin else null
                        accepted = state.Accepted
                    }
        }
