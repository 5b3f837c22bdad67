/// The model with only the intercept, if the fit has one, and the offset; and the default start, which is close to it.
module internal ProbitFunctional.NullModel

open System

/// A value for each predictor as parameters: each block's on its intercept, if there is one, and then the extras.
let onIntercepts (design: Design) (predictors: float[]) : float[] =
    let blocks, p = design.Family.Blocks, design.Columns

    Vectors.init design.Parameters (fun j ->
        if j >= blocks * p then
            predictors[blocks + j - blocks * p]
        elif j % p = 0 && design.Layout.HasIntercept then
            predictors[j / p]
        else
            0.0)

let private highest (design: Design) (points: float[][]) : float[] =
    Array.zip points (Rows.likelihoods design points)
    |> Array.maxBy (fun (_, value) -> if Double.IsNaN value then -infinity else value)
    |> fst

let fit (whole: Design) : Evaluation =
    let design, totals = whole.InterceptOnly(), whole.Totals
    let own = design.Family.Start totals

    // Where the mean grows as exp(η), Newton's method comes down from a far offset only one unit a step.
    let belowEveryOffset =
        own |> Array.updateAt 0 (own[0] + totals.MeanOffset - totals.GreatestOffset)

    if totals.GreatestOffset - totals.MeanOffset > 5.0 then
        highest design (Array.map (onIntercepts design) [| own; belowEveryOffset |])
    else
        onIntercepts design own
    |> Optimiser.maximise (Likelihoods.objective design) 1e-6

/// The null model's greatest value.
let value (design: Design) (fitted: Lazy<Evaluation>) : float =
    let closedForm = design.Family.NullValue design.Totals
    let isDegenerate = not (isNull (design.Family.Degeneracy design.Totals))

    if
        design.Layout.HasIntercept
        && not (Double.IsNaN closedForm)
        && (isDegenerate || not (Rows.hasOffset design))
    then
        closedForm
    else
        fitted.Value.Value

/// The null model's greatest value with the shapes of this point, which a deviance holds fixed.
let valueWithShapes (whole: Design) (fitted: Lazy<Evaluation>) (point: float[]) : float =
    let design, shapes = whole.InterceptOnly(), whole.Family.Shapes

    if shapes = 0 then
        value whole fitted
    else
        let first = design.Parameters - shapes

        let normals =
            Array.init shapes (fun k -> Vectors.axis design.Parameters (first + k) 1.0)

        Array.append fitted.Value.Position[.. first - 1] point[point.Length - shapes ..]
        |> Optimiser.maximise (Objectives.holding normals (Likelihoods.objective design)) 1e-6
        |> _.Value

/// The working parameters at which a fit starts: the family's own, on the intercept. An offset is allowed for by the
/// null model's fit. Where that may not do, the columns' least-squares fit to the same η is tried too.
let start (basis: Basis) (fitted: Lazy<Evaluation>) : float[] =
    let stored, design = basis.Stored, basis.Design
    let family, totals = stored.Family, stored.Totals
    let own = family.Start totals

    let isFitted =
        Rows.hasOffset stored
        && stored.Layout.HasIntercept
        && family.Shapes = 0
        && totals.Responses <> 0.0
        && isNull (family.Degeneracy totals)

    let plain =
        onIntercepts stored (if isFitted then fitted.Value.Position else own)
        |> Centring.toUser stored
        |> Units.toWorking basis

    let isInDoubt =
        if stored.Layout.HasIntercept then
            totals.GreatestOffset - totals.LeastOffset > 20.0 * family.PredictorUnit totals
        else
            Rows.hasOffset stored || family.HasDispersion || family.Conditions = 0

    match
        (if isInDoubt && family.Blocks = 1 then
             Cholesky.TryFactor(Rows.gram design, design.Columns, 0.0)
         else
             null)
    with
    | null -> plain
    | gram ->
        let eta = family.Link(totals.Responses / totals.Observations)

        let target =
            if family.HasDispersion && Double.IsFinite eta then
                eta
            else
                own[0] + totals.MeanOffset

        let coefficients =
            gram.Solve(Vectors.subtract (Vectors.scale target design.Totals.Sums) (Rows.offsetProducts design))

        highest design [| plain; Array.append coefficients plain[design.Columns ..] |]
