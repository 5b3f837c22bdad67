namespace ProbitFunctional

open System

/// The proposal that the chains start with, and why.
[<NoEquality; NoComparison>]
type internal Selection =
    {
        proposal: Proposal
        isTuned: bool
        reason: string
    }

module internal Selections =
    /// The auto sampler's, with the moves that several modes and heavy tails need.
    let private hamiltonian (poll: unit -> unit) (posterior: Posterior) : Proposal =
        let rescaled = Rescaling.groups posterior (posterior.Laplace poll)
        Tuning.initialHamiltonian ((posterior.Modes poll).weighted.Length > 1) rescaled posterior.likelihood.Parameters

    let private byPilot (poll: unit -> unit) (posterior: Posterior) (settings: ChainSettings) : Selection =
        let choices =
            if settings.DegreesOfFreedom.HasValue then
                [ settings.DegreesOfFreedom.Value ]
            else
                Pilot.degreesOfFreedom

        let df, weight =
            Pilot.best poll posterior choices (Starts.generatorOf settings.Seed -1)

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
                proposal = hamiltonian poll posterior
                isTuned = true
                reason = $"Chosen by {finding}, so that it could stall."
            }

    let private forSeveralModes (poll: unit -> unit) (posterior: Posterior) (settings: ChainSettings) : Selection =
        let df = settings.DegreesOfFreedom.GetValueOrDefault Pilot.degreesOfFreedom.Head

        let finding =
            $"Chosen because the posterior has {(posterior.Modes poll).weighted.Length} modes"

        if
            Pilot.ofMixture poll posterior df (Starts.generatorOf settings.Seed -1)
            <= Pilot.LargestWeight
        then
            {
                proposal = Proposal.Tailored df
                isTuned = false
                reason = $"{finding}, which a mixture with a t({Numbers.show df}) at each fits well."
            }
        else
            {
                proposal = hamiltonian poll posterior
                isTuned = true
                reason = $"{finding}; a tailored proposal before each path jumps between them."
            }

    let private scalable (poll: unit -> unit) (posterior: Posterior) (opening: string) (proposals: int) : Selection =
        let rows =
            min (ScalableCost.rows posterior (posterior.Remainders poll)) (float posterior.likelihood.Rows)

        let repeats =
            if proposals = 1 then
                ""
            else
                $", and a draw takes {proposals} proposals"

        {
            proposal = Proposal(ProposalKind.Scalable proposals)
            isTuned = false
            reason =
                $"{opening} its exact test reads about {Text.whole (int64 (ceil rows))} of the {Text.whole posterior.likelihood.Rows} rows{repeats}."
        }

    /// Finds the mode, and runs the pilot if there is a choice to make. `poll` may throw to abandon both.
    let select (poll: unit -> unit) (posterior: Posterior) (settings: ChainSettings) : Selection =
        let laplace, pilot = posterior.Laplace poll, Starts.generatorOf settings.Seed -1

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

        match Chains.proposal settings, settings.Sampler with
        | Some proposal, _ -> untuned proposal
        | None, Sampler.RandomWalk -> tuned (Tuning.initialRandomWalk laplace.centre.Length)
        | None, Sampler.SingleSite -> tuned (Tuning.initialSingleSite laplace)
        | None, Sampler.Hamiltonian -> tuned (Tuning.initialHamiltonian false [||] laplace.centre.Length)
        | None, Sampler.Tailored ->
            untuned (Proposal.Tailored(settings.DegreesOfFreedom.GetValueOrDefault Pilot.degreesOfFreedom.Head))
        | None, Sampler.Scalable ->
            ScalableCost.proposals poll posterior pilot
            |> scalable poll posterior "As asked:"
        | None, _ when (posterior.Modes poll).weighted.Length > 1 -> forSeveralModes poll posterior settings
        | None, _ when settings.DegreesOfFreedom.HasValue -> byPilot poll posterior settings
        | None, _ ->
            match ScalableCost.tryProposals poll posterior pilot with
            | Some proposals -> scalable poll posterior "Chosen because" proposals
            | None -> byPilot poll posterior settings
