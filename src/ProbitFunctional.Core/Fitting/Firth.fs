/// Firth's method: the maximum of log-likelihood + ½ log det information (Firth, 1993).
module internal ProbitFunctional.Firth

open ProbitFunctional.Kernels

/// The penalty and its gradient come from the information's factor, so they are off by 1e-16 over its least pivot.
/// Below this one that would show in the estimates. Separated data with many rows reach 1e-9.
[<Literal>]
let private LeastPivot = 1e-5

/// The penalty in the user's units differs by a constant from that in the working ones.
let private unitsTerm (model: Model) : float =
    let isAliased = model.Basis.IsAliased
    Vectors.total isAliased.Length (fun j -> if isAliased[j] then 0.0 else -log model.Design.Scales[j])

let private penalised (model: Model) (position: float[]) : Point =
    let design = model.Basis.Design
    let plain = Points.sum design Curvature.Expected position

    let factor =
        Points.factoriseAbove LeastPivot design Curvature.Expected position plain.Matrix

    match factor with
    | Some factor ->
        { plain with
            Value = plain.Value + 0.5 * factor.LogDeterminant + unitsTerm model
            Gradient =
                Vectors.addScaled 1.0 (Influence.PenaltyScore(design, position, factor.InverseRoot())) plain.Gradient
            Expected = Lazy<Cholesky option>(Some factor)
        }
    | None -> { plain with Value = -infinity }
    |> Points.withCurvature Curvature.Penalised plain.Matrix factor

/// The information leaves out the penalty's curvature, which is as large as its own just where the method is needed.
/// Near the maximum, it is learnt from the steps.
let private learn (from: Point) (point: Point) : Point =
    if Points.decrement point < 0.3 then
        Points.tryLearn Curvature.Penalised from point |> Option.defaultValue point
    else
        point

let step (model: Model) (state: FitState) : FitState =
    let here =
        match States.pointOf model state with
        | point when point.Curvature = Curvature.Penalised -> point
        | point -> penalised model point.Position

    Halving.advance model (penalised model >> learn here) { state with point = here } here here.Step
