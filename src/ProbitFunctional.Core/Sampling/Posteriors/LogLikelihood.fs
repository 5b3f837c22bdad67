namespace ProbitFunctional

open System
open ProbitFunctional.Kernels

/// The log-likelihood while one coefficient changes at a time.
type internal ICoordinateUpdates =
    inherit IDisposable

    /// At a trial point, which differs from the current one in this coefficient, by this change.
    abstract Try: trial: float[] * index: int * change: float -> float

    /// Makes the last trial the current point.
    abstract Accept: unit -> unit

/// All that sampling asks of a model's rows. Points and derivatives are in the user's units, and aliased columns stay.
[<Sealed>]
type internal LogLikelihood private (design: Design) =
    /// Cholesky's root has about seven good digits where this share of a column is left after the earlier ones.
    [<Literal>]
    static let LeastShare = 1e-9

    /// A row's log-likelihood costs about as much as this many columns do.
    [<Literal>]
    static let RowWork = 20.0

    new(model: Model) = LogLikelihood model.Design

    member _.Parameters: int = design.Columns

    member _.HasIntercept: bool = design.Layout.HasIntercept

    /// The cost of one value, in multiply-adds.
    member _.Work: float = float design.Totals.Rows * (float design.Layout.Slots + RowWork)

    member _.WithThreads(threads: int) : LogLikelihood =
        LogLikelihood(design.WithThreads threads)

    /// At each point, in one pass over the rows.
    member _.At(points: float[][]) : float[] =
        let values =
            LogLikelihoods.At(design, points |> Array.map (Centring.toStored design))

        Vectors.init values.Length (fun k -> values[k] + design.Totals.Constant)

    member _.WithScore(b: float[]) : struct (float * float[]) =
        let stored = Centring.toStored design b
        let pass = Likelihood.Evaluate(design, stored, InformationKind.None)

        struct (pass.LogLikelihood + design.Totals.Constant, Centring.gradientToUser design stored pass.Score)

    /// The score, and the root of the observed information, which may be singular. A QR pass over the rows gives the
    /// root where the information itself has lost too many digits.
    member _.ScoreAndInformationRoot(b: float[]) : float[] * float[] =
        let p, stored = b.Length, Centring.toStored design b
        let pass = Likelihood.Evaluate(design, stored, InformationKind.Observed)

        let rows =
            match Cholesky.TryFactor(pass.Information, p, LeastShare) with
            | null ->
                let factor =
                    LeastSquares.FactorInformation(design, stored, InformationKind.Observed)

                Array.init p (fun i -> Array.sub factor (i * (p + 1)) p)
            | lower -> Array.init p (fun i -> Vectors.init p (fun j -> lower[j, i]))

        Centring.gradientToUser design stored pass.Score, Array.collect (Centring.gradientToUser design stored) rows

    member this.CoordinateUpdates(start: float[]) : ICoordinateUpdates =
        if design.Store.OnDisk then
            // Keeping η would take memory for every row, and save nothing: a trial reads whole tiles anyway.
            { new ICoordinateUpdates with
                member _.Try(trial, _, _) = (this.At [| trial |])[0]
                member _.Accept() = ()
                member _.Dispose() = ()
            }
        else
            let sweep = new Sweep(design, Centring.toStored design start)

            { new ICoordinateUpdates with
                member _.Try(_, index, change) =
                    sweep.Try(index, change) + design.Totals.Constant

                member _.Accept() = sweep.Accept()
                member _.Dispose() = sweep.Dispose()
            }

    member _.ColumnMean(j: int) : float =
        design.Centres[j]
        + design.Totals.Sums[j] / design.Totals.Observations / design.Scales[j]

    /// The standard deviation; but half the gap for an indicator, so that a rare level's prior is no wider than a
    /// common one's, and the value itself for a constant.
    member this.ColumnSpread(j: int) : float =
        let totals = design.Totals
        let mean = totals.Sums[j] / totals.Observations
        let meanSquare = totals.Squares[j] / totals.Observations
        let variance = meanSquare - mean * mean

        if not (variance > 1e-12 * meanSquare) then
            if this.ColumnMean j = 0.0 then
                1.0
            else
                abs (this.ColumnMean j)
        elif abs (meanSquare - abs mean * totals.Extents[j]) <= 1e-12 * meanSquare then
            0.5 * totals.Extents[j] / design.Scales[j]
        else
            sqrt variance / design.Scales[j]

    /// For counts the log of the mean rate, since their units are arbitrary; otherwise zero.
    member _.Baseline: float =
        if design.Family.HasTrials then
            0.0
        else
            (design.Family.Start design.Totals)[0]
