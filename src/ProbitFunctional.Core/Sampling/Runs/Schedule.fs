namespace ProbitFunctional

open System
open System.Threading

/// Everything that one run of the chains needs beside its posterior. SampleOptions documents the fields.
[<NoEquality; NoComparison>]
type internal Schedule =
    {
        Seed: uint64
        Sampler: Sampler
        Proposal: Proposal | null
        Step: float[] | null
        DegreesOfFreedom: Nullable<float>
        Chains: int
        Draws: Nullable<int>
        BurnIn: Nullable<int>
        Thin: int
        Stop: StopRule<RunningSummary> | null
        Level: float
        Threads: Nullable<int>
        Clock: TimeProvider
        TimeLimit: Nullable<TimeSpan>
        Cancellation: CancellationToken
    }

/// The proposal that the chains start with, and why.
[<NoEquality; NoComparison>]
type internal Selection =
    {
        proposal: Proposal
        isTuned: bool
        reason: string
    }

module internal Schedules =
    [<Literal>]
    let MostChains = 1000

    /// For a finished sample that has no rule of its own: 10,000 in four chains.
    [<Literal>]
    let DefaultDraws = 2500

    let standard (seed: uint64) : Schedule =
        {
            Seed = seed
            Sampler = Sampler.Auto
            Proposal = null
            Step = null
            DegreesOfFreedom = Nullable()
            Chains = 4
            Draws = Nullable()
            BurnIn = Nullable()
            Thin = 1
            Stop = null
            Level = 0.95
            Threads = Nullable()
            Clock = TimeProvider.System
            TimeLimit = Nullable()
            Cancellation = CancellationToken.None
        }

    let threads (schedule: Schedule) : int =
        schedule.Threads.GetValueOrDefault Environment.ProcessorCount

    let private refuse (message: string) : 'T = raise (BadInputException message)

    /// The proposal that the options fix, if they do.
    let private given (schedule: Schedule) : Proposal option =
        match Option.ofObj schedule.Proposal, Option.ofObj schedule.Step, schedule.Sampler with
        | Some proposal, None, sampler when sampler = Sampler.Auto || sampler = proposal.Sampler -> Some proposal
        | Some _, _, _ ->
            refuse "A proposal was given together with a step or another sampler. Give the proposal alone."
        | None, _, Sampler.Custom -> refuse "The custom sampler needs a proposal. Give one in the options."
        | None, None, _ -> None
        | None, Some steps, (Sampler.Auto | Sampler.RandomWalk) -> Some(Proposal.RandomWalk steps)
        | None, Some steps, Sampler.SingleSite -> Some(Proposal.SingleSite steps)
        | None, Some _, sampler ->
            refuse
                $"A step was given, but the {sampler} sampler takes its scale from the posterior. Leave the step out, or choose the random-walk or single-site sampler."

    let private checkMemory (model: Model) (chains: int) (draws: int) : unit =
        let p = model.names.Length
        let capacity = History.capacity chains p

        if draws > capacity then
            refuse
                $"{Text.whole draws} draws in each of {chains} chains are too many to keep in memory: with {p} coefficients the limit is {Text.whole capacity} a chain. Ask for fewer draws and thin them, or read them as a stream, which keeps none."

    /// Every refusal that needs no work on the data.
    let check (keepsDraws: bool) (model: Model) (schedule: Schedule) : unit =
        let atLeast minimum name (value: Nullable<int>) =
            Require.atLeast minimum name (value.GetValueOrDefault minimum) |> ignore

        atLeast 1 "chains" (Nullable schedule.Chains)
        atLeast 1 "draws" schedule.Draws
        atLeast 0 "burnIn" schedule.BurnIn
        atLeast 1 "thin" (Nullable schedule.Thin)
        atLeast 1 "threads" schedule.Threads

        Require.positive "degreesOfFreedom" (schedule.DegreesOfFreedom.GetValueOrDefault 1.0)
        |> ignore

        Require.probability "level" schedule.Level |> ignore

        if not (Enum.IsDefined schedule.Sampler) then
            raise (ArgumentOutOfRangeException("sampler", schedule.Sampler, "There is no such sampler."))

        if schedule.Chains > MostChains then
            refuse
                $"{Text.whole schedule.Chains} chains are more than the limit of {Text.whole MostChains}. Run fewer, longer chains."

        given schedule |> Option.iter (Transition.check model)

        if keepsDraws then
            checkMemory model schedule.Chains (schedule.Draws.GetValueOrDefault 1)

    let private byPilot (poll: unit -> unit) (posterior: Posterior) (schedule: Schedule) : Selection =
        let choices =
            if schedule.DegreesOfFreedom.HasValue then
                [ schedule.DegreesOfFreedom.Value ]
            else
                Pilot.tails

        let df, weight =
            Pilot.best poll posterior choices (Starts.generatorOf schedule.Seed -1)

        let found =
            if Double.IsFinite weight then
                $"was {Text.digits 2 weight} times the mean"
            else
                "had no bound"

        let finding =
            $"a pilot run, where the largest importance weight of a tailored t({Numbers.show df}) {found}"

        if weight <= Pilot.LargestWeight then
            {
                proposal = Proposal.Tailored df
                isTuned = false
                reason = $"Chosen by {finding}."
            }
        else
            {
                proposal = Tuning.firstHamiltonian posterior.design.Columns
                isTuned = true
                reason = $"Chosen by {finding}, so that it could stall."
            }

    /// Finds the mode, and runs the pilot if there is a choice to make. `poll` may throw to abandon both.
    let select (poll: unit -> unit) (posterior: Posterior) (schedule: Schedule) : Selection =
        let shape = posterior.Shape poll

        let tuned proposal =
            {
                proposal = proposal
                isTuned = true
                reason = "As asked, tuned in burn-in."
            }

        let untuned proposal =
            {
                proposal = proposal
                isTuned = false
                reason = $"As asked: {proposal}."
            }

        match given schedule, schedule.Sampler with
        | Some proposal, _ -> untuned proposal
        | None, Sampler.RandomWalk -> tuned (Tuning.firstWalk shape.centre.Length)
        | None, Sampler.SingleSite -> tuned (Tuning.firstSweep shape)
        | None, Sampler.Hamiltonian -> tuned (Tuning.firstHamiltonian shape.centre.Length)
        | None, Sampler.Tailored ->
            untuned (Proposal.Tailored(schedule.DegreesOfFreedom.GetValueOrDefault Pilot.tails.Head))
        | None, _ -> byPilot poll posterior schedule

    /// An independence sampler forgets its start at its first acceptance. A walk needs some p steps to cross the
    /// posterior.
    let burnIn (p: int) (sampler: Sampler) (schedule: Schedule) : int =
        schedule.BurnIn.GetValueOrDefault(
            match sampler with
            | Sampler.Auto -> 0
            | Sampler.Tailored -> 100
            | Sampler.Hamiltonian -> 500
            | Sampler.SingleSite -> 1000
            | _ -> max 1000 (50 * p)
        )
