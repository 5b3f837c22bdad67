namespace ProbitFunctional

open System
open System.Collections.Immutable
open ProbitFunctional.Kernels

/// A run after some rounds. In a round every chain takes the same number of steps, on threads.
[<NoEquality; NoComparison>]
type internal Run =
    {
        walkers: Walker[]
        tunes: bool
        why: string
        /// For each chain, the states that the last round kept.
        fresh: ChainState[][]
        history: History
        summary: RunningSummary
        /// The rule to ask next: None if there is none, or once it has fired.
        rule: StopRule<RunningSummary> option
        over: Ending option
    }

module internal Runs =
    [<Literal>]
    let private FirstDiagnosis = 100

    /// The first round is this short, and rounds then double, so that a subscriber who takes a few draws pays for few.
    [<Literal>]
    let private FirstRound = 16L

    let private diagnose (course: Course) (length: int) (history: History) (summary: RunningSummary) : RunningSummary =
        let schedule, names = course.schedule, course.target.model.names

        let marginals () =
            Marginals.ofMany (Schedules.threads schedule) schedule.Level (schedule.Chains, length) names (fun j ->
                History.gather (Array.init schedule.Chains id) length j history)

        if course.keepsDraws && (length <> summary.diagnosed || length = 0) then
            { summary with
                diagnosed = length
                diagnosis = lazy Diagnoses.ofMarginals (marginals ())
            }
        else
            summary

    /// The last length up to `kept` at which the diagnostics move on.
    [<TailCall>]
    let rec private checkpoint (kept: int64) (last: int) : int =
        let next = max FirstDiagnosis (last + last / 4)
        if int64 next <= kept then checkpoint kept next else last

    /// The summary at the round's draw of this number, from 0, given the one at any earlier draw.
    let private summaryAt (course: Course) (run: Run) (draw: int) (earlier: RunningSummary) : RunningSummary =
        let steps = run.fresh[0].[draw].iteration
        let kept = steps / int64 course.schedule.Thin

        let summary =
            { earlier with
                kept = kept
                acceptanceRate = (run.fresh |> Array.averageBy (fun chain -> chain[draw].moves)) / float steps
                divergent = run.fresh |> Array.sumBy (fun chain -> chain[draw].divergences)
            }

        let length =
            if course.keepsDraws then
                checkpoint kept earlier.diagnosed
            else
                0

        if length = earlier.diagnosed then
            summary
        else
            diagnose course length run.history summary

    let private finish (course: Course) (ending: Ending) (run: Run) : Run =
        { run with
            over = Some ending
            summary = diagnose course (int run.summary.kept) run.history run.summary
        }

    /// Asks the rule after each of the round's draws, and drops the draws after the one at which it fires.
    let private judge (course: Course) (run: Run) : Run =
        let count = run.fresh[0].Length

        let rec ask draw (rule: StopRule<RunningSummary>) earlier =
            if draw = count then
                { run with
                    rule = Some rule
                    summary = earlier
                }
            else
                let summary = summaryAt course run draw earlier

                match rule.Judge summary with
                | struct (None, next) -> ask (draw + 1) next summary
                | struct (Some ending, _) ->
                    finish
                        course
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
                summary = summaryAt course run (count - 1) run.summary
            }

    /// Takes at most so many steps in every chain.
    let private walk (course: Course) (tunes: bool) (most: int64) (run: Run) : (Walker * ChainState[])[] =
        let chains, threads = run.walkers.Length, Schedules.threads course.schedule
        let posterior = Posteriors.withThreads (max 1 (threads / chains)) course.target
        let taken = int64 run.summary.burnInDone + run.walkers[0].current.iteration
        let longest = Walkers.roundLength posterior run.summary.sampler chains
        let steps = int (min (min most (int64 longest)) (max FirstRound taken))
        let walked = Array.zeroCreate chains

        Workers.Run(
            chains,
            threads,
            fun k -> walked[k] <- Walkers.advance course.poll posterior tunes steps run.walkers[k]
        )

        walked

    let private burnIn (course: Course) (run: Run) : Run =
        let walked =
            walk course run.tunes (int64 (run.summary.burnInSteps - run.summary.burnInDone)) run

        let taken = run.summary.burnInDone + (snd walked[0]).Length

        { run with
            walkers =
                walked
                |> Array.map (
                    fst
                    >> if taken = run.summary.burnInSteps then
                           Walkers.endBurnIn
                       else
                           id
                )
            summary = { run.summary with burnInDone = taken }
        }

    let private sample (course: Course) (run: Run) : Run =
        let thin = int64 course.schedule.Thin
        let most, ending = course.limit

        let left =
            if most = Int64.MaxValue then
                most
            else
                most * thin - run.walkers[0].current.iteration

        let walkers, states = Array.unzip (walk course false left run)

        let fresh =
            if thin = 1L then
                states
            else
                states |> Array.map (Array.filter (fun s -> s.iteration % thin = 0L))

        let history =
            if course.keepsDraws then
                History.add fresh run.history
            else
                []

        let judged =
            judge
                course
                { run with
                    walkers = walkers
                    fresh = fresh
                    history = history
                }

        if judged.over.IsNone && judged.summary.kept = most then
            finish course ending judged
        else
            judged

    /// One round. An interrupted round is dropped whole, so the chains keep one length.
    let private step (course: Course) (run: Run) : Run =
        try
            if run.summary.burnInDone < run.summary.burnInSteps then
                burnIn course run
            else
                sample course run
        with InterruptedException ending ->
            finish course ending { run with fresh = [| [||] |] }

    let private start (course: Course) : Run =
        let schedule = course.schedule
        let posterior = Posteriors.withThreads (Schedules.threads schedule) course.target

        let unstarted sampler =
            {
                walkers = [||]
                tunes = false
                why = "The run ended before it began to sample."
                fresh = [| [||] |]
                history = []
                summary =
                    {
                        sampler = sampler
                        chainCount = schedule.Chains
                        burnInSteps = Schedules.burnIn posterior.design.Columns sampler schedule
                        burnInDone = 0
                        kept = 0L
                        planned = schedule.Draws
                        acceptanceRate = nan
                        divergent = 0L
                        diagnosed = 0
                        diagnosis = lazy Diagnoses.ofMarginals ImmutableArray.Empty
                    }
                rule = Option.ofObj schedule.Stop
                over = None
            }

        try
            let selection = Schedules.select course.poll posterior schedule

            let walker chain =
                course.poll ()

                {
                    current = Starts.dispersed posterior schedule.Seed chain
                    using = selection.proposal
                }

            { unstarted selection.proposal.Sampler with
                walkers = Array.init schedule.Chains walker
                tunes = selection.isTuned
                why = selection.reason
            }
        with InterruptedException ending ->
            finish course ending (unstarted schedule.Sampler)

    /// The run after each round.
    let trace (course: Course) : seq<struct (Run * Ending option)> =
        let rec rule () =
            StopRule<Run>("the run's end", false, fun run -> struct (run.over, rule ()))

        Loop.trace (step course) (rule ()) (start course)

    /// The last round's draws: the first of every chain, then the second.
    let draws (run: Run) : seq<Draw> =
        let count = run.fresh[0].Length

        seq {
            for k in 0 .. count - 1 do
                for chain in 0 .. run.fresh.Length - 1 do
                    let state = run.fresh[chain][k]

                    {
                        chain = chain
                        number = run.summary.kept - int64 (count - 1 - k)
                        coefficients = state.position
                        logTarget = state.logPosterior
                        accepted = state.Accepted
                    }
        }
