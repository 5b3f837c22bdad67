namespace ProbitFunctional

open ProbitFunctional.Kernels

// The kernels' types that the statistics speak of.
type internal Design = Kernels.Design
type internal FamilyKernel = Kernels.FamilyKernel
type internal ParameterLayout = Kernels.ParameterLayout
type internal InformationKind = Kernels.InformationKind
type internal RowValue = Kernels.RowValue
type internal Condition = Kernels.Condition
type internal Sweep = Kernels.Sweep
type internal RemainderTable = Kernels.RemainderTable
type internal RemoteRow = Kernels.RemoteRow
type internal RowChange = Kernels.RowChange
type internal LeftOutRow = Kernels.LeftOutRow
type internal MeanFunction = Kernels.MeanFunction
type internal IEffectRows = Kernels.IEffectRows
type internal Estimand = Kernels.Estimand
type internal Estimability = Kernels.Estimability
type internal EffectGradients = Kernels.EffectGradients
type internal Triangles = Kernels.Triangles
type internal Cholesky = Kernels.Cholesky
type internal Factorisation = Kernels.Factorisation
type internal SchurFactor = Kernels.SchurFactor
type internal MatrixRoot = Kernels.MatrixRoot
type internal Orthogonal = Kernels.Orthogonal
type internal Split = Kernels.Split

/// All that a fit asks of a design's rows, wherever they lie. Parameters are those of the stored columns.
module internal Rows =
    let hasOffset (design: Design) : bool =
        design.Layout.Extras.HasFlag RowExtras.Offset

    let hasTrials (design: Design) : bool =
        design.Layout.Extras.HasFlag RowExtras.Trials

    let hasClusters (design: Design) : bool =
        design.Layout.Extras.HasFlag RowExtras.Clusters

    let hasSamplingWeights (design: Design) : bool =
        design.Layout.Extras.HasFlag RowExtras.SamplingWeights

    /// The sum of the frequency weights. A row with a sampling weight is one observation.
    let observations (design: Design) : float =
        if hasSamplingWeights design then
            float design.Totals.Rows
        else
            design.Totals.Observations

    /// Evenly spaced tiles with about a sixteenth of the rows, at least 8,192 and 50 for each parameter. None if that
    /// would be over a quarter of the rows, or if a large category makes the information cheap and the subsample's levels thin.
    let trySubsample (design: Design) : Design option =
        let spacing =
            min 16L (design.Totals.Rows / max 8192L (50L * int64 design.Parameters))

        if spacing >= 4L && design.Packing.Count = 0 then
            Some(design.Subsample(int spacing))
        else
            None

    let likelihood (design: Design) (kind: InformationKind) (parameters: float[]) : LikelihoodSums =
        Likelihood.Evaluate(design, parameters, kind)

    /// The same, with the information in the design's own packing.
    let packedLikelihood (design: Design) (kind: InformationKind) (parameters: float[]) : LikelihoodSums =
        Likelihood.Evaluate(design, parameters, kind, design.Packing)

    /// The value alone at each point, in one pass.
    let likelihoods (design: Design) (points: float[][]) : float[] = LogLikelihoods.At(design, points)

    let saturated (design: Design) (parameters: float[]) : float =
        Likelihood.Saturated(design, parameters)

    let gram (design: Design) : float[] =
        Likelihood.Gram(design, Packing.Square design.Columns)

    let packedGram (design: Design) : float[] =
        Likelihood.Gram(design, design.Layout.Packing)

    let offsetProducts (design: Design) : float[] = Likelihood.OffsetProducts design

    let triangleOfColumns (design: Design) : float[] = LeastSquares.FactorColumns design

    let triangleOfInformation (design: Design) (kind: InformationKind) (parameters: float[]) : float[] =
        LeastSquares.FactorInformation(design, parameters, kind)

    let triangleOfWorkingRegression (design: Design) (parameters: float[]) : float[] =
        LeastSquares.FactorWorking(design, parameters)

    let combineColumns (design: Design) (combinations: float[][]) : Design =
        DesignBuilder.Combine(design, combinations)

    let penaltyScore (design: Design) (root: float[][]) (parameters: float[]) : float[] =
        Influence.PenaltyScore(design, parameters, root)

    let remotest (design: Design) (root: float[][]) (count: int) (least: float) (parameters: float[]) : RemoteRow[] =
        Influence.RemotestRows(design, parameters, root, count, least)

    let scoreProducts (design: Design) (root: float[][]) (parameters: float[]) : float[] =
        Influence.ScoreProducts(design, parameters, root)

    let varianceShares (design: Design) (directions: float[][]) (parameters: float[]) : struct (float * float)[] =
        Influence.VarianceShares(design, parameters, directions)

    let clusterScores (design: Design) (directions: float[][]) (parameters: float[]) : ClusterScores =
        ClusterScores.Sum(design, parameters, directions, min (Resources.memoryBudget () / 4L) (256L <<< 20))

    let pearson (design: Design) (parameters: float[]) : float = Dispersion.Pearson(design, parameters)

    let excessVariance (design: Design) (parameters: float[]) : ExcessVariance[] =
        Dispersion.OfCounts(design, parameters)

    let inverseUnits (design: Design) : float[] = SeparationScan.InverseUnits design

    let scanAlong (design: Design) (inverseUnits: float[]) (direction: float[]) (tie: float) : SeparationScan =
        SeparationScan.Along(design, inverseUnits, direction, tie)

    let each (design: Design) (value: RowValue) (parameters: float[]) : float[] =
        RowValues.At(design, parameters, value)

    /// X′Wv, for one v in each row.
    let transposed (design: Design) (values: float[]) : float[] = RowValues.Transposed(design, values)

    let remainders
        (design: Design)
        (centre: float[])
        (axes: float[][])
        (largestBound: float)
        (largestNorm: float)
        : RemainderTable =
        Kernels.RemainderTable(design, RemainderBounds(centre, axes, largestBound, largestNorm))

    /// Leave-one-out predictions of one tile's rows, for which so many of the draws' weights are smoothed.
    let leftOut (design: Design) (draws: float[][]) (tail: int) (tile: int) : LeftOutRow[] =
        LeftOutRows.OfTile(design, tile, draws, tail)

    let haveSameResponses (a: Design) (b: Design) : bool =
        let same (slot: RowLayout -> int) =
            RowValues.Stored(a, slot a.Layout) = RowValues.Stored(b, slot b.Layout)

        same _.ResponseSlot && same _.PrecomputedSlot && same _.WeightSlot
