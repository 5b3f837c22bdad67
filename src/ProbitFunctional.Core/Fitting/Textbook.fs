/// The three classical steps, exactly as the textbooks have them, with step halving.
module internal ProbitFunctional.Textbook

open ProbitFunctional.Kernels

/// β ← β + information⁻¹ × score.
let private scoring (information: Curvature) (model: Model) (state: FitState) : FitState =
    let design = model.Basis.Design
    let here = States.pointOf model state |> Points.require design information
    Halving.advance model (Points.sum design information) state here here.Step

let fisher (model: Model) (state: FitState) : FitState = scoring Curvature.Expected model state

let newton (model: Model) (state: FitState) : FitState = scoring Curvature.Observed model state

/// β ← the weighted least-squares fit of the working response z = η + slope / weight: the solution of Rβ = Q′z.
/// Where the information is singular there is no such fit, though floored weights would give one.
let irls (model: Model) (state: FitState) : FitState =
    let design = model.Basis.Design
    let p = design.Columns
    let here = States.pointOf model state |> Points.require design Curvature.Expected

    let triangle = LeastSquares.FactorWorking(design, here.Position)

    let rotatedResponse = Vectors.init p (fun j -> triangle[j * (p + 1) + p])

    Cholesky.OfTriangle(triangle, p)
    |> Option.ofObj
    |> Option.filter (fun _ -> here.Factor.IsSome)
    |> Option.map (fun r -> Vectors.subtract (r.SolveUpper rotatedResponse) here.Position)
    |> Halving.advance model (Points.sum design Curvature.Expected) state here
