/// The Metropolis–Hastings step, for every proposal.
module internal ProbitFunctional.Transition

[<Literal>]
let private JumpDegreesOfFreedom = 4.0

/// Refuses a proposal that does not fit the model.
let check (model: Model) (proposal: Proposal) : unit =
    match proposal.Kind with
    | ProposalKind.RandomWalk sds
    | ProposalKind.SingleSite sds when sds.Length <> 1 && sds.Length <> model.names.Length ->
        let names = Text.series (Array.map Text.printable model.names)

        raise (
            BadInputException
                $"There are {sds.Length} steps, but the model has {model.names.Length} coefficients: {names}. Give one step, or one for each."
        )
    | ProposalKind.Scalable _ -> Surrogates.require model.Design.Family
    | _ -> ()

/// A path, after any jump between modes and any rescalings.
let private hamiltonian (posterior: Posterior) (settings: HamiltonianSettings) (state: ChainState) : ChainState =
    let moves =
        [
            if settings.jumps then
                Tailored.propose posterior false JumpDegreesOfFreedom
            for group in settings.rescaled do
                Rescaling.propose posterior group
            Hamiltonian.propose posterior settings
        ]

    moves.Tail
    |> List.fold
        (fun moved propose -> Metropolis.followedBy (Metropolis.step propose) moved)
        (Metropolis.step moves.Head state)

let step (posterior: Posterior) (proposal: Proposal) (given: ChainState) : ChainState =
    check posterior.model proposal
    let state = Starts.adopt posterior given

    match proposal.Kind with
    | ProposalKind.RandomWalk sds -> Metropolis.step (RandomWalk.plain posterior sds) state
    | ProposalKind.Shaped scale -> Metropolis.step (RandomWalk.shaped posterior scale) state
    | ProposalKind.Custom(propose, logDensity) -> Metropolis.step (RandomWalk.custom posterior propose logDensity) state
    | ProposalKind.Tailored(df, atMle) -> Metropolis.step (Tailored.propose posterior atMle df) state
    | ProposalKind.Hamiltonian settings -> hamiltonian posterior settings state
    | ProposalKind.Scalable proposals -> Scalable.step posterior proposals state
    | ProposalKind.SingleSite sds -> SingleSite.sweep posterior sds state
