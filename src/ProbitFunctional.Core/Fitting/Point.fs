namespace ProbitFunctional

open System
open ProbitFunctional.Kernels

/// Which matrix stands for the curvature at a point.
type internal Curvature =
    /// None has been computed.
    | Unknown = 0
    | Expected = 1
    | Observed = 2
    /// The observed information of an earlier point or of a subsample.
    | Carried = 3
    /// An estimate for the penalised likelihood.
    | Penalised = 4

/// The objective and its derivatives at some working coefficients.
[<NoEquality; NoComparison>]
type internal Point =
    {
        Position: float[]
        /// The likelihood's own sums.
        Pass: Pass
        /// The log-likelihood less its constant, plus Firth's penalty if the curvature is Penalised.
        Value: float
        Gradient: float[]
        Curvature: Curvature
        /// The matrix of that curvature.
        Matrix: float[]
        /// None if the matrix is singular or unknown.
        Factor: Cholesky option
        /// Matrix⁻¹ × gradient: the full step from here.
        Step: float[] option
        /// The factor of the expected information here. It takes a pass, unless this point's pass summed it.
        Expected: Lazy<Cholesky option>
        /// With a carried curvature: the decrement of the point before.
        LastStep: float
    }

module internal Points =
    /// With a smaller pivot, X′WX has lost most of its digits, and the factor is taken from the rows by QR instead.
    [<Literal>]
    let LeastPivot = 1e-9

    /// For these links the two informations are one.
    let isCanonical (design: Design) : bool =
        design.Family = FamilyKind.Logit || design.Family = FamilyKind.Poisson

    let private kindOf (curvature: Curvature) : InformationKind =
        match curvature with
        | Curvature.Expected -> InformationKind.Expected
        | Curvature.Observed -> InformationKind.Observed
        | _ -> InformationKind.None

    /// The information's factor, from the rows if a pivot is below the least.
    let factoriseAbove
        (leastPivot: float)
        (design: Design)
        (curvature: Curvature)
        (position: float[])
        (information: float[])
        : Cholesky option =
        match Cholesky.TryFactor(information, design.Columns, leastPivot) with
        | null when Vectors.isFinite information ->
            Cholesky.OfTriangle(LeastSquares.FactorInformation(design, position, kindOf curvature), design.Columns)
            |> Option.ofObj
        | factor -> Option.ofObj factor

    let private factorise
        (design: Design)
        (curvature: Curvature)
        (position: float[])
        (information: float[])
        : Cholesky option =
        factoriseAbove LeastPivot design curvature position information

    let withCurvature (curvature: Curvature) (matrix: float[]) (factor: Cholesky option) (point: Point) : Point =
        { point with
            Curvature = curvature
            Matrix = matrix
            Factor = factor
            Step =
                factor
                |> Option.map (fun factor -> factor.Solve point.Gradient)
                |> Option.filter Vectors.isFinite
        }

    let expectedAt (design: Design) (position: float[]) : Lazy<Cholesky option> =
        lazy
            (Likelihood.Evaluate(design, position, InformationKind.Expected).Information
             |> factorise design Curvature.Expected position)

    let private isExpected (design: Design) (curvature: Curvature) : bool =
        curvature = Curvature.Expected
        || (isCanonical design && curvature = Curvature.Observed)

    /// One pass over the rows, which sums this information but does not factorise it.
    let sum (design: Design) (curvature: Curvature) (position: float[]) : Point =
        let pass = Likelihood.Evaluate(design, position, kindOf curvature)

        {
            Position = position
            Pass = pass
            Value = pass.LogLikelihood
            Gradient = pass.Score
            Curvature =
                if isCanonical design && curvature = Curvature.Expected then
                    Curvature.Observed
                else
                    curvature
            Matrix = pass.Information
            Factor = None
            Step = None
            Expected =
                if isExpected design curvature then
                    lazy (factorise design Curvature.Expected position pass.Information)
                else
                    expectedAt design position
            LastStep = infinity
        }

    /// Finds the step from a point that `sum` gave. A trial that is turned down never needs it.
    let solve (design: Design) (point: Point) : Point =
        if point.Factor.IsSome || kindOf point.Curvature = InformationKind.None then
            point
        elif isExpected design point.Curvature then
            withCurvature point.Curvature point.Matrix point.Expected.Value point
        else
            withCurvature
                point.Curvature
                point.Matrix
                (factorise design point.Curvature point.Position point.Matrix)
                point

    /// The same place with the expected or the observed information, which takes a pass unless it is there already.
    let require (design: Design) (curvature: Curvature) (point: Point) : Point =
        if
            point.Curvature = curvature
            || (isCanonical design && point.Curvature = Curvature.Observed)
        then
            point
        else
            sum design curvature point.Position |> solve design

    /// Gives a point the curvature of the one before, corrected by the step between them: the update of Broyden,
    /// Fletcher, Goldfarb and Shanno. None if the step shows no curvature.
    let tryLearn (curvature: Curvature) (from: Point) (point: Point) : Point option =
        let p = point.Position.Length
        let step = Vectors.subtract point.Position from.Position
        let fall = Vectors.subtract from.Gradient point.Gradient
        let predicted = Vectors.times from.Matrix step
        let actual, expected = Vectors.dot step fall, Vectors.dot step predicted

        let matrix =
            Vectors.addSquares [| 1.0 / actual, fall; -1.0 / expected, predicted |] from.Matrix

        // An estimate of the curvature needs only a few digits.
        Cholesky.TryFactor(matrix, p, 1e-13)
        |> Option.ofObj
        |> Option.filter (fun _ -> actual > 0.0)
        |> Option.map (fun factor -> withCurvature curvature matrix (Some factor) point)

    /// Newton's decrement: the length of the full step in standard errors. No coefficient moves by more of its own.
    let decrement (point: Point) : float =
        match point.Step with
        | Some step -> sqrt (abs (Vectors.dot step point.Gradient))
        | None -> infinity

    /// The most that the full step changes any term of η, or that term's relative change if it is less. Where the
    /// likelihood is flat the decrement is tiny, and only this shows that the fit still moves.
    let reach (design: Design) (point: Point) : float =
        match point.Step with
        | Some step ->
            Vectors.largest step.Length (fun j ->
                abs step[j] / Math.Max(1.0 / design.Totals.Extents[j], abs point.Position[j]))
        | None -> infinity

    /// Zero, but for a Poisson model's intercept, which is the log of the mean.
    let origin (model: Model) : float[] =
        let totals = model.Design.Totals
        let coefficients = Array.zeroCreate model.Design.Columns

        if model.Family = Family.Poisson && model.HasIntercept then
            coefficients[0] <-
                log (if totals.Responses > 0.0 then totals.Responses else 0.5)
                - totals.LogExposure

        Units.toWorking model coefficients
