/// The weakly informative prior's figures, from the columns' means and spreads. After Gelman, Jakulin, Pittau and Su
/// (2008), "A weakly informative default prior distribution for logistic and other regression models".
module internal ProbitFunctional.ColumnScales

open System

/// A change of one standard deviation in a column seldom moves the linear predictor by more than twice this.
[<Literal>]
let SlopeSd = 2.5

/// Of the linear predictor where every column is at its mean.
[<Literal>]
let InterceptSd = 5.0

/// Of log θ, around zero: 95% of it lies between θ = 0.007 and 130.
[<Literal>]
let LogThetaSd = 2.5

/// Of the log of a dispersion, around its value for the responses alone.
[<Literal>]
let LogDispersionSd = 5.0

/// For the coefficients and cutpoints, without a shape.
type Scaled =
    {
        /// Each intercept or cutpoint, with the multiples of the slopes that move it to the columns' means.
        centres: (int * float[])[]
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

/// Zero for probabilities. Counts and amounts have arbitrary units, so for them it is the η of the mean response.
let private baseline (design: Design) : float =
    if design.Family.HasTrials || design.Family.Levels.Count > 0 then
        0.0
    else
        (design.Family.Start design.Totals)[0]

let ofDesign (design: Design) : Scaled =
    let count, unit =
        design.Parameters - design.Family.Shapes, design.Family.PredictorUnit design.Totals

    let columns = Array.init count (Centring.layout design).ColumnOf

    let isSlope j =
        columns[j] > 0 || (columns[j] = 0 && not design.Layout.HasIntercept)

    // An intercept's slopes follow it, and a cutpoint has all the slopes with the opposite sign.
    let centre i j =
        if not (isSlope j) then 0.0
        elif columns[i] < 0 then -(columnMean design columns[j])
        elif j - columns[j] = i then columnMean design columns[j]
        else 0.0

    {
        centres =
            [|
                for i in 0 .. count - 1 do
                    if not (isSlope i) then
                        i, Vectors.init count (centre i)
            |]
        means = Vectors.init count (fun j -> if isSlope j then 0.0 else baseline design)
        sds =
            Vectors.init count (fun j ->
                unit
                * if isSlope j then
                      SlopeSd / spread design columns[j]
                  else
                      InterceptSd)
    }

/// The mean and standard deviation of the log of the family's shape: θ, which has a floor, or else a dispersion.
let ofShape (design: Design) : float * float =
    if Double.IsFinite design.Family.ShapeFloor then
        0.0, LogThetaSd
    else
        Array.last (design.Family.Start design.Totals), LogDispersionSd
