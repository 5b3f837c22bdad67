/// A sweep: one Metropolis update of each coefficient in turn.
module internal ProbitFunctional.SingleSite

let sweep (posterior: Posterior) (sds: float[]) (state: ChainState) : ChainState =
    let struct (next, own) = Generator.split state.generator
    let variates = Variates own

    use likelihood =
        posterior.likelihood.CoordinateUpdates(Positions.view state.position)

    let mutable position = Positions.view state.position
    let mutable logPosterior = state.LogTarget
    let mutable accepted = 0
    let z = variates.Normals position.Length

    for j in 0 .. z.Length - 1 do
        let trial = Array.copy position
        trial[j] <- position[j] + Positions.each sds j * z[j]

        let value =
            if System.Double.IsFinite trial[j] then
                likelihood.Try(trial, j, trial[j] - position[j])
                + posterior.density.logDensity trial
            else
                nan

        if Metropolis.accepts (value - logPosterior) variates then
            likelihood.Accept()
            position <- trial
            logPosterior <- value
            accepted <- accepted + 1

    Metropolis.afterSeveral next position (ValueSome logPosterior) (float accepted / float z.Length) state
