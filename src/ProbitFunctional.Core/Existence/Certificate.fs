/// A proof, from a fit's last state and with no pass over the rows, that the likelihood has a maximum.
///
/// One exists if the score is exactly zero for some row multipliers that have the signs of the rows' slopes. With
/// δ = information⁻¹ × score, the multipliers slope − weight × x·δ make it zero. They keep their signs if
/// |x·δ| × weight / |slope| < 1 in every one-sided row.
module internal ProbitFunctional.Certificate

open ProbitFunctional.Kernels

/// In a one-sided row, expected weight / |slope| is the slope of the other outcome. These are its largest values
/// before the row's own terms underflow; a row that has underflowed is left out, which can only help separation.
let private largestRatio (family: FamilyKind) : float =
    match family with
    | FamilyKind.Probit -> 40.0
    | FamilyKind.CLogLog -> 760.0
    | _ -> 1.0

/// The root F has F′F = expected information⁻¹ at the point.
let holds (design: Design) (point: Point) (root: float[][]) : bool =
    let p, extents = design.Columns, design.Totals.Extents
    let step = Vectors.combine p (root |> Array.map (Vectors.dot point.Pass.Score)) root

    // No row's η has a larger standard error than this. It carries the score's rounding error into x·δ.
    let widest = Vectors.dot extents (Vectors.columnNorms p root)
    let rounding = 1e-14 * point.Pass.SlopeSizes * widest * widest

    largestRatio design.Family
    * (Vectors.total p (fun j -> extents[j] * abs step[j]) + rounding)
        <
        0.25
