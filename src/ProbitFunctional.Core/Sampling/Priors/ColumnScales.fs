/// The weakly informative prior's figures, from the columns' means and spreads. After Gelman, Jakulin, Pittau and Su
/// (2008), "A weakly informative default prior distribution for logistic and other regression models".
module internal ProbitFunctional.ColumnScales

open ProbitFunctional.Kernels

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

let private columnMean (design: Design) (j: int) : float =
    design.Centres[j]
    + design.Totals.Sums[j] / design.Totals.Observations / design.Scales[j]

/// The standard deviation; but half the gap for an indicator, so that a rare level's prior is no wider than a common
/// one's, and the value itself for a constant.
let private spread (design: Design) (j: int) : float =
    let totals = design.Totals
    let mean = totals.Sums[j] / totals.Observations
    let meanSquare = totals.Squares[j] / totals.Observations
    let variance = meanSquare - mean * mean

    if not (variance > 1e-12 * meanSquare) then
        if columnMean design j = 0.0 then
            1.0
        else
            abs (columnMean design j)
    elif abs (meanSquare - abs mean * totals.Extents[j]) <= 1e-12 * meanSquare then
        0.5 * totals.Extents[j] / design.Scales[j]
    else
        sqrt variance / design.Scales[j]

/// For counts the log of the mean rate, since their units are arbitrary; otherwise zero.
let baseline (design: Design) : float =
    if design.Family = FamilyKind.Poisson then
        log (max design.Totals.Responses 0.5) - design.Totals.LogExposure
    else
        0.0

let ofDesign (design: Design) : Scaled =
    let hasIntercept = design.Layout.HasIntercept

    let byColumn intercept others =
        Array.init design.Columns (fun j -> if j = 0 && hasIntercept then intercept else others j)

    {
        centres = byColumn 0.0 (fun j -> if hasIntercept then columnMean design j else 0.0)
        means = byColumn (baseline design) (fun _ -> 0.0)
        sds = byColumn InterceptSd (fun j -> SlopeSd / spread design j)
    }
