/// Proposals that start from the current point: the normal random walks, and a user's own.
module internal ProbitFunctional.RandomWalk

open System
open System.Collections.Generic
open System.Collections.Immutable

let private symmetric (posterior: Posterior) (point: float[]) : Candidate =
    {
        point = point
        logDensity = posterior.LogDensityAt point
        logCorrection = 0.0
    }

let plain (posterior: Posterior) (sds: float[]) (current: float[]) (variates: Variates) : Candidate =
    let z = variates.Normals current.Length
    symmetric posterior (Vectors.init current.Length (fun j -> current[j] + Positions.each sds j * z[j]))

let shaped (posterior: Posterior) (scale: float) (current: float[]) (variates: Variates) : Candidate =
    Ellipsoids.stretch (posterior.Shape ignore) (variates.Normals current.Length)
    |> Positions.along current scale
    |> symmetric posterior

let custom
    (posterior: Posterior)
    (propose: Func<ImmutableArray<float>, Random, IReadOnlyList<float>>)
    (logDensity: Func<ImmutableArray<float>, ImmutableArray<float>, float>)
    (current: float[])
    (variates: Variates)
    : Candidate =
    let from = Vectors.freeze current
    let proposed = propose.Invoke(from, variates.AsRandom())
    let point = if isNull (box proposed) then [||] else Seq.toArray proposed

    if point.Length <> current.Length then
        raise (
            BadInputException
                $"The proposal returned {point.Length} values, but the model has {current.Length} coefficients. Return one for each."
        )

    let target = Vectors.freeze point

    { symmetric posterior point with
        logCorrection = logDensity.Invoke(target, from) - logDensity.Invoke(from, target)
    }
