/// Starts a fit, moves it, and runs it to its end.
[<RequireQualifiedAccess>]
module ProbitFunctional.FSharp.Fit

open ProbitFunctional

/// Iteration 0: at zero, or for a Poisson model at the log of the mean.
let start (model: Model) : FitState = Estimation.start model null

/// Iteration 0, at these coefficients.
let startAt (coefficients: seq<float>) (model: Model) : FitState = Estimation.start model coefficients

/// The next state, at exactly these coefficients. A step function of your own ends with this.
let moveTo (coefficients: seq<float>) (model: Model) (state: FitState) : FitState =
    Models.checkCoefficients model "The step's target" coefficients
    |> Units.toWorking model
    |> Points.sum model.Basis.Design Curvature.Expected
    |> States.next model state 0

/// Runs a step until the rule fires. A fit that cannot be trusted is the Error, and its message says why.
let runWith (step: Model -> FitState -> FitState) (rule: StopRule<FitState>) (model: Model) : Result<Fit, Fit> =
    let fit =
        Estimation.run
            { Estimation.standard with
                Step = step
                Rule = rule
            }
            ignore
            model

    if fit.Status = Status.Converged then Ok fit else Error fit

/// Fits by the default method and stop rule.
let run (model: Model) : Result<Fit, Fit> =
    runWith autoStep FitRules.standard model

/// Tests the smaller of two nested fits against the larger.
let likelihoodRatio (first: Fit) (second: Fit) : LikelihoodRatio = LikelihoodRatios.test first second
