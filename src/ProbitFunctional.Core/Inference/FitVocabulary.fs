/// Starts a fit, moves it, and runs it to its end.
[<RequireQualifiedAccess>]
module ProbitFunctional.FSharp.Fit

open ProbitFunctional

/// Iteration 0: with the slopes at zero, and an intercept that suits the family and the offset.
let start (model: Model) : FitState = Estimation.start model null

/// Iteration 0, at these coefficients.
let startAt (coefficients: seq<float>) (model: Model) : FitState = Estimation.start model coefficients

/// The next state, at exactly these coefficients. A step function of your own ends with this.
let moveTo (coefficients: seq<float>) (model: Model) (state: FitState) : FitState =
    let objective = model.Likelihood

    let next =
        Models.checkCoefficients model "The step's target" coefficients
        |> Units.toWorking model.Basis
        |> objective.Evaluate Curvature.Expected

    Some({ Next = next; Halvings = 0 }: Optimiser.Ascent)
    |> States.after model objective { state with isSearched = false } state.evaluation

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

/// The same fit, with intervals from the profile likelihood and p-values from the likelihood ratio.
let profile (fit: Fit) : Fit = Profile.apply ignore ignore fit

/// A type II test of each term.
let tests (fit: Fit) : System.Collections.Immutable.ImmutableArray<TermTest> = TermTests.all ignore ignore fit
