namespace ProbitFunctional

open System

/// Everything beside the posterior that decides the draws of a run. SampleOptions documents the fields.
[<NoEquality; NoComparison>]
type internal ChainSettings =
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
    }

module internal Chains =
    [<Literal>]
    let MostChains = 1000

    /// For a finished sample that has no rule of its own: 10,000 in four chains.
    [<Literal>]
    let DefaultDraws = 2500

    let standard (seed: uint64) : ChainSettings =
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
        }

    let private refuse (message: string) : 'T = raise (BadInputException message)

    /// The proposal that the options fix, if they do.
    let proposal (settings: ChainSettings) : Proposal option =
        match Option.ofObj settings.Proposal, Option.ofObj settings.Step, settings.Sampler with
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

    /// Every refusal that needs no work on the data.
    let check (model: Model) (settings: ChainSettings) : unit =
        let atLeast minimum name (value: Nullable<int>) =
            Require.atLeast minimum name (value.GetValueOrDefault minimum) |> ignore

        atLeast 1 "chains" (Nullable settings.Chains)
        atLeast 1 "draws" settings.Draws
        atLeast 0 "burnIn" settings.BurnIn
        atLeast 1 "thin" (Nullable settings.Thin)

        Require.positive "degreesOfFreedom" (settings.DegreesOfFreedom.GetValueOrDefault 1.0)
        |> ignore

        Require.probability "level" settings.Level |> ignore

        if not (Enum.IsDefined settings.Sampler) then
            raise (ArgumentOutOfRangeException("sampler", settings.Sampler, "There is no such sampler."))

        if settings.Chains > MostChains then
            refuse
                $"{Text.whole settings.Chains} chains are more than the limit of {Text.whole MostChains}. Run fewer, longer chains."

        proposal settings |> Option.iter (Transition.check model)

        if settings.Sampler = Sampler.Scalable then
            Transition.check model Proposal.Scalable

    /// An independence sampler forgets its start at its first acceptance. A walk needs some p steps to cross the
    /// posterior.
    let burnIn (p: int) (sampler: Sampler) (settings: ChainSettings) : int =
        settings.BurnIn.GetValueOrDefault(
            match sampler with
            | Sampler.Auto -> 0
            | Sampler.Tailored
            | Sampler.Scalable -> 100
            | Sampler.Hamiltonian -> 500
            | Sampler.SingleSite -> 1000
            | _ -> max 1000 (50 * p)
        )
