/// A design's log-likelihood as an objective.
module internal ProbitFunctional.Likelihoods

open System

/// With a smaller pivot, X′WX has lost most of its digits, and the factor is taken from the rows by QR instead.
[<Literal>]
let LeastPivot = 1e-9

let private kindOf (curvature: Curvature) : InformationKind =
    match curvature with
    | Curvature.Expected -> InformationKind.Expected
    | Curvature.Observed -> InformationKind.Observed
    | _ -> InformationKind.None

/// Completes a triangle from the rows, which has no shapes, by their own entries of the information and the score.
let withShapes (design: Design) (here: float[] * float[] * float[]) (triangle: float[]) : float[] =
    let position, score, matrix = here
    let p, own = design.Parameters, design.Parameters - design.Family.Shapes

    Vectors.init (p * (p + 1)) (fun at ->
        match at / (p + 1), at % (p + 1) with
        | j, k when j < own && (k < own || k = p) -> triangle[j * (own + 1) + min k own]
        | j, k when j >= own && k = j -> sqrt matrix[j * p + j]
        | j, k when j >= own && k = p -> sqrt matrix[j * p + j] * (position[j] + score[j] / matrix[j * p + j])
        | _ -> 0.0)

/// The information of a pass. Its factor comes from the rows if a pivot is below the least.
let information
    (leastPivot: float)
    (design: Design)
    (curvature: Curvature)
    (position: float[])
    (matrix: float[])
    : Information =
    let hasRoots = curvature = Curvature.Expected || design.Family.IsLogConcave

    let square = lazy (design.Packing.ToSquare matrix)

    let factorise () : Factorisation | null =
        match SchurFactor.TryFactor(matrix, design.Packing, leastPivot) with
        | null when hasRoots && Vectors.isFinite matrix ->
            let triangle =
                Rows.triangleOfInformation design (kindOf curvature) position
                |> withShapes design (position, position, matrix)

            Cholesky.OfTriangle(triangle, design.Parameters)
        | null -> SchurFactor.TryFactor(matrix, design.Packing, 1e-13)
        | factor -> factor

    { Informations.ofFactor matrix (lazy (Option.ofObj (factorise ()))) with
        Matrix = square
    }

/// A shape that presses against its floor is held there: it has no score, and is cut off from the other parameters.
/// One whose observed curvature stands in for the expected is given the sign that makes a step rise.
let private settleShapes
    (design: Design)
    (curvature: Curvature)
    (at: float[])
    (score: float[])
    (matrix: float[])
    : unit =
    let p = design.Parameters

    for j in p - design.Family.Shapes .. p - 1 do
        let isHeld = at[j] <= design.Family.ShapeFloor && score[j] <= 0.0

        if isHeld then
            score[j] <- 0.0

        for k in 0 .. min p matrix.Length - 1 do
            if isHeld then
                matrix[j * p + k] <- if j = k then 1.0 else 0.0
                matrix[k * p + j] <- matrix[j * p + k]
            elif j = k && curvature = Curvature.Expected then
                matrix[j * p + j] <- abs matrix[j * p + j]

/// The mean deviance where there is a dispersion, but no less than rounding can tell; the mean of sampling weights.
let private scaleAt (design: Design) (value: float) : float =
    let totals = design.Totals
    let meanWeight = totals.Observations / Rows.observations design

    if design.Family.HasDispersion then
        let deviance = 2.0 * (totals.SaturatedPass - value * float design.Spacing)
        let freedom = max 1.0 (Rows.observations design - float design.Parameters)
        max (deviance / freedom) (1e-14 * meanWeight * design.Family.DispersionUnit totals)
    else
        meanWeight

/// The log-likelihood that a value stands for, or minus half the deviance if there is none; and its derivative by it.
let reported (design: Design) (value: float) : struct (float * float) =
    if design.Family.HasLikelihood then
        design.Family.LogLikelihood(value, design.Totals)
    else
        struct (value - design.Totals.SaturatedPass, 1.0)

let objective (design: Design) : Objective =
    let family, totals = design.Family, design.Totals
    let extents = Centring.byParameter design 1.0 (Array.get totals.Extents)

    let firstShape, unit =
        design.Parameters - family.Shapes, family.PredictorUnit totals

    let withinBounds (position: float[]) =
        if family.Shapes = 0 then
            position
        else
            position
            |> Array.mapi (fun j x -> if j < firstShape then x else max x family.ShapeFloor)

    let rec evaluate (asked: Curvature) (given: float[]) : Evaluation =
        let position = withinBounds given
        let sums = Rows.packedLikelihood design (kindOf asked) position
        settleShapes design asked position sums.Score sums.Information
        let value, scale = sums.LogLikelihood, scaleAt design sums.LogLikelihood
        let isBoth = family.IsCanonical && asked <> Curvature.None

        let largestEta =
            Vectors.total position.Length (fun j -> abs position[j] * extents[j])

        let own =
            if asked = Curvature.None then
                Informations.none
            else
                information LeastPivot design asked position sums.Information

        {
            Position = position
            Value = value
            LogLikelihood = value
            Score = sums.Score
            ScoreSizes = sums.ScoreSizes
            // That of the sum, and that which comes in through η.
            Rounding =
                1e-13 * abs value
                + min (1e-15 * largestEta * sums.ScoreSizes) (1e-10 * (scale + abs value))
            Scale = scale
            Curvature = if isBoth then Curvature.Observed else asked
            Information = own
            Step = lazy (own.Solve sums.Score)
            Expected =
                if isBoth || asked = Curvature.Expected then
                    Lazy<Information> own
                else
                    lazy (evaluate Curvature.Expected position).Information
        }

    {
        Evaluate = evaluate
        Values = Array.map withinBounds >> Rows.likelihoods design
        Extents =
            extents
            |> Array.mapi (fun j extent -> if j < firstShape then extent / unit else extent)
        Damping = Centring.byParameter design totals.Observations (Array.get totals.Squares)
        Constrain = id
        Fallback = fun () -> None
        IsConcave = family.IsLogConcave
        IsPenalised = false
    }

/// The same place with the expected or the observed information, which takes a pass unless it is there already.
let require (design: Design) (objective: Objective) (curvature: Curvature) (here: Evaluation) : Evaluation =
    if
        here.Curvature = curvature
        || (design.Family.IsCanonical && here.Curvature = Curvature.Observed)
    then
        here
    else
        objective.Evaluate curvature here.Position

/// At zero, binary rows all have one weight. So if X′X is known, the expected information is a multiple of it, and
/// serves in place of the one asked for.
let atStart
    (design: Design)
    (objective: Objective)
    (gram: float[] option)
    (curvature: Curvature)
    (position: float[])
    : Evaluation =
    let weight = design.Family.WeightAtZero

    match gram with
    | Some gram when
        Double.IsFinite weight
        && not (Rows.hasOffset design || Rows.hasTrials design)
        && design.Packing.Count = 0
        && Vectors.largest position.Length (fun j -> abs position[j]) = 0.0
        ->
        let expected =
            information LeastPivot design Curvature.Expected position (Vectors.scale weight gram)

        let here = objective.Evaluate Curvature.None position

        { Evaluations.withInformation Curvature.Expected expected here with
            Expected = Lazy<Information> expected
        }
    | _ -> objective.Evaluate curvature position
