/// Between the user's units and a design's stored columns, which are centred and scaled.
module internal ProbitFunctional.Centring

open ProbitFunctional.Kernels

let toStored (design: Design) (coefficients: float[]) : float[] =
    let stored =
        Vectors.init design.Columns (fun j -> coefficients[j] / design.Scales[j])

    stored[0] <- stored[0] + Vectors.dot design.Centres coefficients
    stored

let toUser (design: Design) (stored: float[]) : float[] =
    let coefficients =
        Vectors.init design.Columns (fun j -> stored[j] * design.Scales[j])

    coefficients[0] <- coefficients[0] - Vectors.dot design.Centres coefficients
    coefficients

/// A gradient by the stored coefficients, as one by the user's.
let gradientToUser (design: Design) (gradient: float[]) : float[] =
    Vectors.init design.Columns (fun j -> gradient[j] / design.Scales[j] + design.Centres[j] * gradient[0])

/// The length that a stored column would have without its centring.
let uncentredNorm (design: Design) (column: int) : float =
    sqrt design.Totals.Squares[column]
    + abs (design.Centres[column] * design.Scales[column])
      * sqrt design.Totals.Observations
