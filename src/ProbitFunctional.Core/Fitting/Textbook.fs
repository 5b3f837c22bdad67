/// The classical steps, exactly as the textbooks have them, with step halving.
module internal ProbitFunctional.Textbook

open ProbitFunctional.Optimiser

/// β ← β + expected information⁻¹ × score.
let private scoring (objective: Objective) (here: Evaluation) : Ascent option =
    here.Information.Solve here.Score |> ascend objective Curvature.Expected here

/// β ← the weighted least-squares fit of the working response z = η + score / weight: the solution of Rβ = Q′z.
/// Where the information is singular there is no such fit, though floored weights would give one.
let private reweighting (design: Design) (objective: Objective) (here: Evaluation) : Ascent option =
    let p = design.Parameters

    let triangle =
        Rows.triangleOfWorkingRegression design here.Position
        |> Likelihoods.withShapes design (here.Position, here.Score, here.Information.Entries)

    let rotatedResponse = Vectors.init p (fun j -> triangle[j * (p + 1) + p])

    Option.ofObj (Cholesky.OfTriangle(triangle, p))
    |> Option.filter (fun _ -> here.Information.Factor.Value.IsSome)
    |> Option.map (fun r -> Vectors.subtract (r.SolveUpper rotatedResponse) here.Position)
    |> ascend objective Curvature.Expected here

/// A step between evaluations with this information, as one between states.
let private between
    (curvature: Curvature)
    (step: Objective -> Evaluation -> Ascent option)
    (model: Model)
    (state: FitState)
    : FitState =
    let here =
        States.evaluationOf model model.Likelihood state
        |> States.require model curvature

    step model.Likelihood here |> States.after model model.Likelihood state here

let fisher (model: Model) (state: FitState) : FitState =
    between Curvature.Expected scoring model state

let newton (model: Model) (state: FitState) : FitState =
    between Curvature.Observed newton model state

let irls (model: Model) (state: FitState) : FitState =
    between Curvature.Expected (reweighting model.Basis.Design) model state

/// Newton's method on the likelihood with Jeffreys' penalty, which may have several maxima.
let firth (model: Model) (state: FitState) : FitState =
    let objective = Jeffreys.penalise model.Basis model.Likelihood
    let here = States.evaluationOf model objective state

    Optimiser.newton objective here
    |> States.after model objective state here
    |> States.atHighest model objective state here
