/// The Metropolis–Hastings step, for every proposal.
module internal ProbitFunctional.Transition

/// Refuses a list of steps that does not fit the model.
let check (model: Model) (proposal: Proposal) : unit =
    match proposal.Move with
    | Move.Walk sds
    | Move.SingleSite sds when sds.Length <> 1 && sds.Length <> model.names.Length ->
        let names = Text.series (Array.map Text.printable model.names)

        raise (
            BadInputException
                $"There are {sds.Length} steps, but the model has {model.names.Length} coefficients: {names}. Give one step, or one for each."
        )
    | _ -> ()

let step (posterior: Posterior) (proposal: Proposal) (given: ChainState) : ChainState =
    check posterior.model proposal
    let state = Starts.adopt posterior given
    let struct (next, own) = Generator.split state.generator
    let variates = Variates own
    let current = Positions.view state.position

    let decide candidate =
        Metropolis.decide next variates candidate state

    match proposal.Move with
    | Move.Walk sds -> decide (RandomWalk.plain posterior sds current variates)
    | Move.Shaped scale -> decide (RandomWalk.shaped posterior scale current variates)
    | Move.Custom(propose, logDensity) -> decide (RandomWalk.custom posterior propose logDensity current variates)
    | Move.Tailored(df, atMaximum) ->
        decide (Tailored.candidate posterior (Tailored.shapeOf ignore posterior atMaximum) df current variates)
    | Move.SingleSite sds -> SingleSite.step posterior sds variates { state with generator = next }
    | Move.Hamiltonian leaps -> Hamiltonian.step posterior leaps next variates state
