/// Between the parameters that a user reads and those of a design's stored columns, which are centred and scaled.
module internal ProbitFunctional.Centring

let layout (design: Design) : ParameterLayout = design.Family.Parameters design.Columns

/// A value for each of the kernels' parameters: its column's, or the one for extras.
let byParameter (design: Design) (ofExtra: 'T) (ofColumn: int -> 'T) : 'T[] =
    let coefficients = design.Family.Blocks * design.Columns

    Array.init design.Parameters (fun j ->
        if j < coefficients then
            ofColumn (j % design.Columns)
        else
            ofExtra)

/// Converts each block of the design's parameters, and keeps the extras.
let byBlock (design: Design) (convert: float[] -> float[]) (parameters: float[]) : float[] =
    if design.Family.Predictors = 1 then
        convert parameters
    else
        let p, blocks = design.Columns, design.Family.Blocks

        Array.concat
            [|
                for block in 0 .. blocks - 1 do
                    convert (Array.sub parameters (block * p) p)
                parameters[blocks * p ..]
            |]

let columnsToStored (design: Design) (coefficients: float[]) : float[] =
    let stored =
        Vectors.init design.Columns (fun j -> coefficients[j] / design.Scales[j])

    stored[0] <- stored[0] + Vectors.dot design.Centres coefficients
    stored

let columnsToUser (design: Design) (stored: float[]) : float[] =
    let coefficients =
        Vectors.init design.Columns (fun j -> stored[j] * design.Scales[j])

    coefficients[0] <- coefficients[0] - Vectors.dot design.Centres coefficients
    coefficients

let toStored (design: Design) (parameters: float[]) : float[] =
    (layout design).Own parameters |> byBlock design (columnsToStored design)

let toUser (design: Design) (stored: float[]) : float[] =
    (layout design).Report(byBlock design (columnsToUser design) stored)

/// A small change of the stored parameters from a point, as one of the user's. Only the point's shapes matter.
let changeToUser (design: Design) (point: float[]) (change: float[]) : float[] =
    (layout design).ReportChange(point, byBlock design (columnsToUser design) change)

/// A gradient by the stored parameters at a point, as one by the user's. Only the point's shapes matter.
let gradientToUser (design: Design) (point: float[]) (gradient: float[]) : float[] =
    let ofBlock (own: float[]) =
        Vectors.init design.Columns (fun j -> own[j] / design.Scales[j] + design.Centres[j] * own[0])

    (layout design).ReportGradient(point, byBlock design ofBlock gradient)

/// The length that a stored column would have without its centring.
let uncentredNorm (design: Design) (column: int) : float =
    sqrt design.Totals.Squares[column]
    + abs (design.Centres[column] * design.Scales[column])
      * sqrt design.Totals.Observations
