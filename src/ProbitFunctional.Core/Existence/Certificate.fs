/// A proof, from a fit's last state, that the likelihood has a maximum.
///
/// One exists if the score is exactly zero for some multipliers of the rows' conditions that are all above zero. Their
/// own scores are such multipliers, but leave the whole score. With δ = information⁻¹ × score, the multipliers
/// score − weight × x·δ make it zero. They keep their signs if |x·δ| × weight / |score| < 1 in every one-sided row; a
/// row that has underflowed is left out, which can only help separation.
module internal ProbitFunctional.Certificate

/// The root F has F′F = expected information⁻¹ at the evaluation.
let holds (model: Model) (here: Evaluation) (expected: MatrixRoot) : bool =
    let design = model.Basis.Design
    let p, family = design.Parameters, design.Family

    let extents =
        model.Likelihood.Extents
        |> Array.mapi (fun j extent -> if j < p - family.Shapes then extent else 0.0)

    let proves (root: MatrixRoot) =
        let step = Roots.product root root here.Score

        // No row's η has a larger standard error than this. It carries the score's rounding error into x·δ.
        let widest = Vectors.dot extents (Roots.norms p root)

        let change =
            Vectors.total p (fun j -> extents[j] * abs step[j])
            + 1e-14 * here.ScoreSizes * widest * widest

        change * family.LargestWeightRatio here.Position[p - family.Extras ..] < 0.25

    if family.RatioInformation = InformationKind.Expected then
        proves expected
    else
        Informations.tryInverseRoot (States.require model Curvature.Observed here).Information
        |> Option.exists proves
