namespace ProbitFunctional

/// One chain of a run, with the proposal that its burn-in has tuned so far.
[<NoEquality; NoComparison>]
type internal TunedChain =
    {
        current: ChainState
        proposal: Proposal
    }

/// Moves one chain through one round. Where the rounds begin and end changes no draw.
module internal TunedChains =
    /// About 20 ms, in units of one multiply-add for one row.
    [<Literal>]
    let private RoundWork = 4e8

    [<Literal>]
    let private LongestRound = 1024

    /// With this many tailored proposals in a pass, reading the rows is a small share of it, even from disk.
    [<Literal>]
    let private LeastBatch = 64

    /// The most coefficients that the states of one round hold together.
    [<Literal>]
    let private RoundValues = 2_000_000

    /// The steps in a round: enough to pay for the threads, and few enough that viewers and disposal are served soon.
    let roundLength (posterior: Posterior) (sampler: Sampler) (chains: int) : int =
        let p = posterior.likelihood.Parameters

        let pass = posterior.likelihood.Work + 4.0 * float p * float p

        let passes, least =
            match sampler with
            | Sampler.Tailored -> 1.0, LeastBatch
            | Sampler.Scalable -> 0.005, 1
            | Sampler.Hamiltonian -> 8.0, 1
            | Sampler.SingleSite -> float p, 1
            | _ -> 1.0, 1

        let affordable = int (min (float LongestRound) (RoundWork / pass / passes))
        max 1 (min (max least affordable) (RoundValues / chains / p))

    /// The chain after so many steps, and the state after each. `poll` may throw to abandon them.
    let advance
        (poll: unit -> unit)
        (posterior: Posterior)
        (tunes: bool)
        (steps: int)
        (chain: TunedChain)
        : TunedChain * ChainState[] =
        match chain.proposal.Kind with
        | ProposalKind.Tailored(df, atMle) ->
            poll ()

            let states =
                Tailored.steps posterior (Tailored.components poll posterior atMle) df steps chain.current

            { chain with
                current = Array.last states
            },
            states
        | _ ->
            let states = Array.zeroCreate steps
            let mutable state = chain.current
            let mutable proposal = chain.proposal

            for k in 0 .. steps - 1 do
                poll ()
                states[k] <- Transition.step posterior proposal state

                proposal <-
                    if tunes then
                        Tuning.tune posterior proposal state states[k]
                    else
                        proposal

                state <- states[k]

            { current = state; proposal = proposal }, states

    /// The counts start afresh after burn-in.
    let endBurnIn (chain: TunedChain) : TunedChain =
        { chain with
            current =
                { chain.current with
                    iteration = 0L
                    acceptances = 0.0
                    divergences = 0L
                    rowsRead = 0L
                }
        }
