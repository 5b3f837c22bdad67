/// Proposals that start from the current point: the normal random walks, and a user's own.
module internal ProbitFunctional.RandomWalk

open System
open System.Collections.Generic
open System.Collections.Immutable

let private symmetric (posterior: Posterior) (point: float[]) : Candidate =
    Metropolis.candidate point (posterior.LogDensityAt point) 0.0

let plain (posterior: Posterior) (sds: float[]) (state: ChainState) (variates: Variates) : Candidate =
    let current = Positions.view state.position
    let z = variates.Normals current.Length
    symmetric posterior (Vectors.init current.Length (fun j -> current[j] + Positions.each sds j * z[j]))

let shaped (posterior: Posterior) (scale: float) (state: ChainState) (variates: Variates) : Candidate =
    let current = Positions.view state.position

    Laplace.unwhiten (posterior.Laplace ignore) (variates.Normals current.Length)
    |> Positions.along current scale
    |> symmetric posterior

let custom
    (posterior: Posterior)
    (propose: Func<ImmutableArray<float>, Random, IReadOnlyList<float>>)
    (logDensity: Func<ImmutableArray<float>, ImmutableArray<float>, float>)
    (state: ChainState)
    (variates: Variates)
    : Candidate =
    let from, likelihood = state.Position, posterior.likelihood
    let proposed = propose.Invoke(from, variates.AsRandom())
    let point = if isNull (box proposed) then [||] else Seq.toArray proposed

    if point.Length <> from.Length then
        raise (
            BadInputException
                $"The proposal returned {point.Length} values, but the model has {from.Length} coefficients. Return one for each."
        )

    let target, own = Vectors.freeze point, likelihood.OfUser point

    // The user's densities are in the user's coordinates.
    let logJacobians =
        likelihood.LogJacobian(Positions.view state.position)
        - likelihood.LogJacobian own

    { symmetric posterior own with
        logProposalRatio = logDensity.Invoke(target, from) - logDensity.Invoke(from, target) + logJacobians
    }
