/// The weakly informative prior's figures, from the columns' means and spreads. After Gelman, Jakulin, Pittau and Su
/// (2008), "A weakly informative default prior distribution for logistic and other regression models".
module internal ProbitFunctional.ColumnScales

/// A change of one standard deviation in a column seldom moves the linear predictor by more than twice this.
[<Literal>]
let SlopeSd = 2.5

/// Of the linear predictor where every column is at its mean.
[<Literal>]
let InterceptSd = 5.0

type Scaled =
    {
        centres: float[]
        means: float[]
        sds: float[]
    }

let ofLikelihood (likelihood: LogLikelihood) : Scaled =
    let hasIntercept = likelihood.HasIntercept

    let byColumn intercept others =
        Array.init likelihood.Parameters (fun j -> if j = 0 && hasIntercept then intercept else others j)

    {
        centres = byColumn 0.0 (fun j -> if hasIntercept then likelihood.ColumnMean j else 0.0)
        means = byColumn likelihood.Baseline (fun _ -> 0.0)
        sds = byColumn InterceptSd (fun j -> SlopeSd / likelihood.ColumnSpread j)
    }
