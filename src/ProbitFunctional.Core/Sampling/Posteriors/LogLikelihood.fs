namespace ProbitFunctional

open System

/// The log-likelihood while one coefficient changes at a time.
type internal ICoordinateUpdates =
    inherit IDisposable

    /// At a trial point, which differs from the current one in this coefficient, by this change.
    abstract Try: trial: float[] * index: int * change: float -> float

    /// Makes the last trial the current point.
    abstract Accept: unit -> unit

/// The log-likelihood's second-order expansion at a point.
[<NoEquality; NoComparison>]
type internal Expansion =
    {
        value: float
        score: float[]
        /// The upper triangle R for which R′R is the observed information, or the expected where that one curves
        /// upwards. It may be singular.
        informationRoot: Lazy<float[]>
    }

/// The rows' bounds on what a second-order expansion leaves out.
[<Sealed>]
type internal Remainders(design: Design, table: RemainderTable) =
    /// C, the sum of the light rows' bounds.
    member _.Total: float = table.Total

    /// ε: at a whitened distance r from the centre, no light row's third derivative has grown by over exp(εr).
    member _.Growth: float = table.Growth

    member _.HeavyRows: int64 = table.HeavyRows

    member _.CopyHeavyRows() : Design = table.CopyHeavyRows()

    /// Draws a light row for each pair of uniform numbers, in proportion to its bound, with its change between two points.
    member _.Read(uniforms: float[], from: float[], target: float[]) : RowChange[] =
        table.Read(ReadOnlySpan uniforms, Centring.toStored design from, Centring.toStored design target)

/// All that sampling asks of a design's rows. Aliased columns stay.
///
/// Points are in the sampler's coordinates: the user's parameters, but with the log of θ or of a dispersion, which comes
/// last. On that scale it has no bound, and is far nearer to normal.
[<Sealed>]
type internal LogLikelihood(design: Design) =
    /// A row's log-likelihood costs about as much as this many columns do.
    [<Literal>]
    static let RowWork = 20.0

    let family, p = design.Family, design.Parameters

    let withShape (change: float -> float) (b: float[]) : float[] =
        if family.Shapes = 0 then
            b
        else
            Array.updateAt (p - 1) (change b[p - 1]) b

    let toStored (b: float[]) : float[] =
        Centring.toStored design (withShape exp b)

    let fromStored (b: float[]) (stored: float[]) (gradient: float[]) : float[] =
        Centring.gradientToUser design stored gradient
        |> withShape (fun own -> own * exp b[p - 1])

    /// The family's own shape is a curved function t of ours, which adds −score × t″ / t′² to its information.
    let addShapeCurvature (b: float[]) (score: float[]) (information: float[]) : unit =
        let h = 0.01
        let t = [| for k in -1.0 .. 1.0 -> (toStored (withShape ((+) (k * h)) b))[p - 1] |]
        let ratio = 4.0 * (t[2] - 2.0 * t[1] + t[0]) / (t[2] - t[0]) ** 2.0
        information[p * p - 1] <- information[p * p - 1] - score[p - 1] * ratio

    /// A QR pass over the rows gives the root where the information itself has lost too many digits.
    let rootRows (stored: float[]) (information: float[]) : float[][] =
        match Cholesky.TryFactor(information, p, Likelihoods.LeastPivot) with
        | null ->
            let kind =
                if family.IsLogConcave then
                    InformationKind.Observed
                else
                    InformationKind.Expected

            let triangle, own = Rows.triangleOfInformation design kind stored, p - family.Shapes

            Array.init p (fun i ->
                if i < own then
                    Vectors.init p (fun j -> if j < own then triangle[i * (own + 1) + j] else 0.0)
                else
                    Vectors.axis p i (sqrt (abs information[i * p + i])))
        | lower -> Array.init p (fun i -> Vectors.init p (fun j -> lower[j, i]))

    /// A subsample's is scaled up to stand for all the rows.
    let expand (b: float[]) : Expansion =
        let stored, scale = toStored b, float design.Spacing
        let sums = Rows.likelihood design InformationKind.Observed stored

        if family.Shapes > 0 then
            addShapeCurvature b sums.Score sums.Information

        {
            value = scale * sums.LogLikelihood + design.Totals.Constant
            score = fromStored b stored (Vectors.scale scale sums.Score)
            informationRoot =
                lazy
                    (let rows =
                        rootRows stored sums.Information
                        |> Array.map (Vectors.scale (sqrt scale) >> fromStored b stored)

                     // Cutpoints are reported in another order than they are stored in.
                     if family.Cutpoints > 0 then
                         Triangular.update (Array.zeroCreate (p * p)) rows
                     else
                         Array.concat rows)
        }

    let mutable lastExpansion: (float[] * Expansion) option = None

    member _.Design: Design = design

    member _.Parameters: int = p

    member _.Rows: int64 = design.Totals.Rows

    member _.Family: FamilyKernel = family

    /// Whether some finite points have no likelihood: cutpoints out of order, or a mean outside its domain.
    member _.HasBounds: bool =
        family.Cutpoints > 0
        || (family.Levels.Count = 0
            && (Double.IsFinite(family.Link 0.0) || Double.IsFinite(family.Link infinity)))

    /// The cost of one value, in multiply-adds.
    member _.Work: float =
        float design.Totals.Rows
        * (float (design.Layout.Slots * family.Blocks) + RowWork * float family.Predictors)

    member _.ToUser(b: float[]) : float[] = withShape exp b

    member _.OfUser(parameters: float[]) : float[] = withShape log parameters

    /// What a density in the sampler's coordinates has beyond the one in the user's, in logs.
    member _.LogJacobian(b: float[]) : float =
        if family.Shapes = 0 then 0.0 else b[p - 1]

    member _.ToStored(b: float[]) : float[] = toStored b

    member _.WithThreads(threads: int) : LogLikelihood =
        LogLikelihood(design.WithThreads threads)

    /// At each point, in one pass over the rows.
    member _.At(points: float[][]) : float[] =
        let values = Rows.likelihoods design (Array.map toStored points)
        Vectors.init values.Length (fun k -> values[k] + design.Totals.Constant)

    member _.WithScore(b: float[]) : struct (float * float[]) =
        let stored = toStored b
        let sums = Rows.likelihood design InformationKind.None stored
        struct (sums.LogLikelihood + design.Totals.Constant, fromStored b stored sums.Score)

    /// The last one is kept, since a climb ends where the scalable sampler expands.
    member _.Expand(b: float[]) : Expansion =
        match lastExpansion with
        | Some(point, known) when obj.ReferenceEquals(point, b) -> known
        | _ ->
            let found = expand b
            lastExpansion <- Some(b, found)
            found

    member this.CoordinateUpdates(start: float[]) : ICoordinateUpdates =
        // On disk, keeping η would take memory for every row, and save nothing: a trial reads whole tiles anyway.
        if design.Store.OnDisk || family.Predictors > 1 || family.Levels.Count > 0 then
            { new ICoordinateUpdates with
                member _.Try(trial, _, _) = (this.At [| trial |])[0]
                member _.Accept() = ()
                member _.Dispose() = ()
            }
        else
            let sweep = new Sweep(design, toStored start)

            { new ICoordinateUpdates with
                member _.Try(_, index, change) =
                    sweep.Try(index, change) + design.Totals.Constant

                member _.Accept() = sweep.Accept()
                member _.Dispose() = sweep.Dispose()
            }

    /// One pass, for a centre and the change of the coefficients along each whitened axis. A row is heavy if its bound or
    /// the length of its whitened columns is over its limit.
    member _.Remainders(centre: float[], axes: float[][], largestBound: float, largestNorm: float) : Remainders =
        Remainders(design, Rows.remainders design (toStored centre) (Array.map toStored axes) largestBound largestNorm)

    member _.HeavyRows(remainders: Remainders) : LogLikelihood option =
        if remainders.HeavyRows = 0L then
            None
        else
            Some(LogLikelihood(remainders.CopyHeavyRows()))
