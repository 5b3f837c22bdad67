namespace ProbitFunctional

open System

/// One of a posterior's modes.
[<NoEquality; NoComparison>]
type internal WeightedMode =
    {
        laplace: LaplaceApproximation
        /// Its share of the posterior, by Laplace's method.
        share: float
        /// Its distance from the mode with the largest share: the most that a coefficient differs by, in that one's
        /// standard deviations.
        distance: float
    }

[<NoEquality; NoComparison>]
type internal Modes =
    {
        /// Where the density is highest. A narrow mode may be the highest and yet hold next to nothing.
        highest: LaplaceApproximation
        /// The modes that matter to a mean or a standard deviation, the largest share first.
        weighted: WeightedMode[]
        /// False if the search ended at its limit.
        isComplete: bool
    }

/// The search for every mode of a posterior that is not known to be log-concave. A prior with heavy tails gives way to
/// the data in one mode and overrules them in another, so the search climbs from the likelihood's own maximum, and
/// scans from each mode along each coefficient's axis and the likelihood's ridge for it.
module internal ModeSearch =
    /// A mode matters if it holds this share of the mass, or adds it to a variance.
    [<Literal>]
    let private LeastShare = 1e-3

    [<Literal>]
    let private MostModes = 24

    [<Literal>]
    let private MostClimbs = 96

    /// Under a prior this much wider than the weakly informative one, the mode stands for the likelihood's maximum,
    /// which need not exist.
    [<Literal>]
    let private Widening = 10.0

    /// From this cost of a pass the likelihood is near its quadratic expansion, and the scans use that.
    [<Literal>]
    let private CostlyWork = 1e6

    /// A mode, and the log density there.
    type private Peak = LaplaceApproximation * float

    let private weigh (peaks: Peak list) : WeightedMode[] =
        let logMass ((laplace, logDensity): Peak) =
            logDensity - Laplace.logRootDeterminant laplace

        let ordered = peaks |> List.sortByDescending logMass |> List.toArray

        let masses =
            ordered |> Array.map (fun peak -> exp (logMass peak - logMass ordered[0]))

        let main = fst ordered[0]

        Array.zip ordered masses
        |> Array.map (fun ((laplace, _), mass) ->
            {
                laplace = laplace
                share = mass / Array.sum masses
                distance =
                    Vectors.largest main.centre.Length (fun j ->
                        abs (laplace.centre[j] - main.centre[j]) / main.sds.Value[j])
            })
        |> Array.filter (fun mode -> mode.share * (1.0 + mode.distance * mode.distance) > LeastShare)

    let private single (laplace: LaplaceApproximation) : Modes =
        {
            highest = laplace
            weighted =
                [|
                    {
                        laplace = laplace
                        share = 1.0
                        distance = 0.0
                    }
                |]
            isComplete = true
        }

    /// Whether the log density dips on the way from one point to another, which a concave one never does.
    let private dipsBetween (logDensities: float[][] -> float[]) (from: float[]) (target: float[]) : bool =
        let values =
            [|
                0.0
                0.004
                0.016
                0.06
                0.15
                0.3
                0.5
                0.7
                0.85
                0.94
                0.984
                0.996
                1.0
            |]
            |> Array.map (fun share -> Positions.along from share (Vectors.subtract target from))
            |> logDensities

        let rounding = 1e-6 + 1e-11 * abs values[0]

        Seq.init (values.Length - 2) ((+) 1)
        |> Seq.exists (fun k -> values[k] < min (Array.max values[.. k - 1]) (Array.max values[k + 1 ..]) - rounding)

    /// The coefficients in which the prior could make another mode, and the value to which it pulls them.
    let private suspects (prior: Prior) (laplace: LaplaceApproximation) : int[] * float =
        let all = Array.init laplace.centre.Length id

        match prior.Kind with
        | PriorKind.StudentT(df, centre, scale) ->
            // The t's log density is convex by at most (ν + 1) / 8νs², which a coefficient this narrow far outweighs.
            let narrow = 0.5 * scale * sqrt (df / (df + 1.0) / float all.Length)
            all |> Array.filter (fun j -> laplace.sds.Value[j] > narrow), centre
        | PriorKind.Custom _ -> all, 0.0
        | _ -> [||], 0.0

    /// The local maxima on a line through a mode, along which coefficient j grows by 1. The scan covers the values that
    /// the likelihood allows it, and the way to the prior's centre and beyond.
    let private scan
        (logDensities: float[][] -> float[])
        (maximum: LaplaceApproximation)
        (priorCentre: float)
        (mode: float[])
        (j: int, direction: float[])
        : float[] seq =
        let points =
            [|
                for k in -12 .. 12 -> maximum.centre[j] + 0.5 * float k * maximum.sds.Value[j]
                for k in -4 .. 8 -> priorCentre + 0.25 * float k * (mode[j] - priorCentre)
            |]
            |> Array.sort
            |> Array.map (fun value -> Positions.along mode (value - mode[j]) direction)

        let values = logDensities points

        let isAbove k other =
            other < 0 || other = values.Length || values[k] >= values[other]

        seq {
            for k in 0 .. values.Length - 1 do
                if Double.IsFinite values[k] && isAbove k (k - 1) && isAbove k (k + 1) then
                    points[k]
        }

    /// With a shape, even a normal prior can overrule the data: the coefficients stay near zero, and a large variance
    /// takes the blame. These starts have the shape far to each side.
    let private overruled (likelihood: LogLikelihood) (mode: LaplaceApproximation) : float[] list =
        let p = likelihood.Parameters

        [
            if likelihood.Family.Shapes > 0 then
                for change in [ -4.0; 4.0; 12.0; 24.0 ] do
                    Vectors.axis p (p - 1) (mode.centre[p - 1] + change)
        ]

    let private search (climbing: Mode.Search) (prior: Prior) (first: LaplaceApproximation) : Modes =
        let poll, likelihood = climbing.poll, climbing.likelihood
        let maximum = Mode.underWeakPrior climbing Widening
        let coefficients, priorCentre = suspects prior maximum

        let withPrior (logLikelihoods: float[][] -> float[]) (points: float[][]) =
            poll ()

            Array.zip points (logLikelihoods points)
            |> Array.map (fun (point, value) ->
                let total =
                    if Vectors.isFinite point then
                        value + climbing.density.logDensity point
                    else
                        nan

                if Double.IsFinite total then total else -infinity)

        let exact = withPrior likelihood.At
        let at point = (exact [| point |])[0]

        let rough =
            if likelihood.Work < CostlyWork then
                exact
            else
                withPrior (Array.map (fun point -> -0.5 * Positions.squaredLength (Laplace.whiten maximum point)))

        // A climb under a user's density may end a little short, at a kink or a bound.
        let margin = if prior.Kind.IsCustom then 0.5 else 1e-4

        let isKnown (logDensities: float[][] -> float[]) (peaks: Peak list) (point: float[]) =
            peaks
            |> List.exists (fun (laplace, _) ->
                let ends = logDensities [| point; laplace.centre |]

                ends[0] < ends[1] + margin
                && not (dipsBetween logDensities point laplace.centre))

        let startsNear (mode: LaplaceApproximation) =
            coefficients
            |> Seq.collect (fun j -> [ j, Laplace.regression maximum j; j, Vectors.axis mode.centre.Length j 1.0 ])
            |> Seq.collect (scan rough maximum priorCentre mode.centre)
            |> Seq.toList

        let far = overruled likelihood first

        let rec explore (peaks: Peak list) (climbs: int) (starts: float[] list) =
            match starts with
            | [] -> peaks, true
            | _ when climbs = MostClimbs || peaks.Length = MostModes -> peaks, false
            | start :: rest when
                (isKnown rough peaks start && not (List.contains start far))
                || not (Double.IsFinite(at start))
                ->
                explore peaks climbs rest
            | start :: rest ->
                match Mode.tryClimb climbing { maximum with centre = start } with
                | Some found when not (isKnown exact peaks found.centre) ->
                    // A point from which the density only rises to this one was a saddle, or a climb that stalled.
                    let others =
                        peaks
                        |> List.filter (fun (other, _) -> dipsBetween exact other.centre found.centre)

                    let peaks = others @ [ found, at found.centre ]

                    let matters =
                        weigh peaks
                        |> Array.exists (fun mode -> obj.ReferenceEquals(mode.laplace, found))

                    explore peaks (climbs + 1) (if matters then rest @ startsNear found else rest)
                | _ -> explore peaks (climbs + 1) rest

        let peaks, isComplete =
            explore [ first, at first.centre ] 0 (maximum.centre :: far @ startsNear first)

        let weighted = weigh peaks

        {
            highest = peaks |> List.maxBy snd |> fst
            weighted = weighted
            // Where climbs ran out among modes that hold nothing, none that matters is likely to be left.
            isComplete = isComplete || weighted.Length < MostModes / 2
        }

    let find (climbing: Mode.Search) (prior: Prior) : Modes =
        let first = Mode.find climbing prior

        if
            climbing.likelihood.Family.IsLogConcave
            && Array.isEmpty (fst (suspects prior first))
        then
            single first
        else
            search climbing prior first
