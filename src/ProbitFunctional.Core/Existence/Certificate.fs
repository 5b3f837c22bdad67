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

    // No row's η has a larger standard error than the widest. It carries the score's rounding error into x·δ.
    let proves (change: float -> float[] -> float) (root: MatrixRoot) =
        let widest = Vectors.dot extents (Roots.norms p root)
        let rounding = 1e-14 * here.ScoreSizes * widest * widest

        (change widest (Roots.product root root here.Score) + rounding)
        * family.LargestWeightRatio here.Position[p - family.Extras ..]
            <
            0.25

    let byStep (_: float) (step: float[]) =
        Vectors.total p (fun j -> extents[j] * abs step[j])

    // Some rows have less information than all, so their widest error and their decrement bound x·δ too.
    let byDecrement (widest: float) (step: float[]) =
        widest * sqrt (abs (Vectors.dot step here.Score))

    let observedProves (change: float -> float[] -> float) (there: Evaluation) =
        Informations.tryInverseRoot there.Information |> Option.exists (proves change)

    if family.RatioInformation = InformationKind.Expected then
        proves byStep expected
    else
        Rows.trySubsample design
        |> Option.exists (fun few ->
            observedProves byDecrement ((Likelihoods.objective few).Evaluate Curvature.Observed here.Position))
        || observedProves byStep (States.require model Curvature.Observed here)
