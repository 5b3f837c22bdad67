/// A sweep: one Metropolis update of each coefficient in turn.
module internal ProbitFunctional.SingleSite

open System.Collections.Immutable
open ProbitFunctional.Kernels

/// The sweep itself. `logDensity` is given the trial point, the coefficient that changed, and by how much.
let private sweep
    (logDensity: float[] -> int -> float -> float)
    (accept: unit -> unit)
    (sds: float[])
    (variates: Variates)
    (state: ChainState)
    : ChainState =
    let mutable position = Positions.view state.position
    let mutable logPosterior = state.logPosterior
    let mutable accepted = 0
    let z = variates.Normals position.Length

    for j in 0 .. z.Length - 1 do
        let trial = Array.copy position
        trial[j] <- position[j] + Positions.each sds j * z[j]

        let value =
            if System.Double.IsFinite trial[j] then
                logDensity trial j (trial[j] - position[j])
            else
                nan

        if Metropolis.accepts (value - logPosterior) variates then
            accept ()
            position <- trial
            logPosterior <- value
            accepted <- accepted + 1

    let moved = float accepted / float z.Length

    { state with
        iteration = state.iteration + 1L
        position = Vectors.freeze position
        logPosterior = logPosterior
        gradient = ImmutableArray.Empty
        moved = moved
        chance = moved
        moves = state.moves + moved
    }

let step (posterior: Posterior) (sds: float[]) (variates: Variates) (state: ChainState) : ChainState =
    let design = posterior.design

    if design.Store.OnDisk then
        // Keeping η would take memory for every row, and save nothing: a trial reads whole tiles anyway.
        sweep (fun trial _ _ -> posterior.LogDensityAt trial) ignore sds variates state
    else
        use rows =
            new Sweep(design, Centring.toStored design (Positions.view state.position))

        let logDensity trial column change =
            rows.Try(column, change)
            + design.Totals.Constant
            + posterior.prior.Density.logDensity trial

        sweep logDensity rows.Accept sds variates state
