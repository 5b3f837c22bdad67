/// Whether a prior that was meant to be weak is not.
module internal ProbitFunctional.PriorSensitivity

/// Where the posterior's standard deviation is over this share of the prior's, the prior has narrowed it by a tenth.
[<Literal>]
let private PriorShare = 0.42

/// A posterior mean this many prior standard deviations out is at odds with the prior.
[<Literal>]
let private PriorConflict = 2.5

/// A prior that moves a mean by this many posterior standard deviations lowers the coverage of a 95% interval to 92%.
[<Literal>]
let private LargestShift = 0.5

/// How far the prior has moved each coefficient, in standard deviations: Σ∇log prior at the mode, which is the first
/// term of the change in the mode when the prior is taken away.
let private shifts (posterior: Posterior) (derivatives: Derivatives) : float[] =
    let laplace = posterior.Laplace ignore

    let pull =
        Triangular.solveTransposed laplace.root (derivatives.gradient laplace.centre)

    Array.map2 (/) (Laplace.unwhiten laplace pull) laplace.sds.Value

let warning (posterior: Posterior) (diagnosis: Diagnosis) : Warning option =
    match posterior.prior.Kind, posterior.density.derivatives with
    | PriorKind.WeaklyInformative scaled, Some derivatives ->
        let marginals, shifts = diagnosis.marginals, shifts posterior derivatives
        let count = scaled.means.Length

        let isJudged j =
            scaled.centres.Length = count
            || not (Array.exists (fst >> (=) j) scaled.centres)

        let shaped =
            [|
                for j in Seq.filter isJudged (Seq.init count id) do
                    if
                        marginals[j].Sd > PriorShare * scaled.sds[j]
                        || abs (marginals[j].Mean - scaled.means[j]) > PriorConflict * scaled.sds[j]
                        || abs shifts[j] > LargestShift
                    then
                        Text.printable marginals[j].Name
            |]

        if shaped.Length = 0 then
            None
        else
            Warning.Create(
                "prior-matters",
                $"The weakly informative prior shapes the result for {Text.series shaped}, as it does with few rows, separated data or columns that nearly repeat others, such as a variable and its square. Centre such a variable, choose a prior that you believe, or compare several."
            )
            |> Some
    | _ -> None

/// The same for the prior that θ or a dispersion gets, unless the user's is a custom one.
let shapeWarning (posterior: Posterior) : Warning option =
    match posterior.density.derivatives with
    | Some derivatives when posterior.likelihood.Family.Shapes > 0 ->
        let last, sd =
            posterior.likelihood.Parameters - 1, snd (ColumnScales.ofShape posterior.model.Design)

        let laplace = posterior.Laplace ignore
        let own = laplace.sds.Value[last]

        if
            own > PriorShare * sd
            || own * abs (derivatives.gradient laplace.centre).[last] > LargestShift
        then
            Warning.Create(
                "prior-matters",
                $"The data say little about {posterior.model.names[last]}, so its default prior shapes it, above all its mean and upper end. For counts, that happens when they vary no more than a Poisson model allows: use that family."
            )
            |> Some
        else
            None
    | _ -> None
