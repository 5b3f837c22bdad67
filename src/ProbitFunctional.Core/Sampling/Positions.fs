/// Points in the space of the coefficients. Their arrays never change once they are made.
module internal ProbitFunctional.Positions

open System.Collections.Immutable
open System.Runtime.InteropServices

/// The array itself, to read.
let view (values: ImmutableArray<float>) : float[] =
    nonNull (ImmutableCollectionsMarshal.AsArray values)

/// origin + factor × direction.
let along (origin: float[]) (factor: float) (direction: float[]) : float[] =
    Vectors.addScaled factor direction origin

let squaredLength (values: float[]) : float = Vectors.dot values values

/// One value serves for every coefficient.
let inline each (values: float[]) (index: int) : float =
    if values.Length = 1 then values[0] else values[index]

/// log Σ exp(value), with no overflow.
let logSumExp (values: float[]) : float =
    let most = Array.max values
    most + log (Vectors.total values.Length (fun k -> exp (values[k] - most)))
