/// A posterior as an objective, and a climb to one of its modes.
module internal ProbitFunctional.Mode

open System
open System.Collections.Generic

/// A climb ends when the mode is expected within this many standard deviations.
[<Literal>]
let private Tolerance = 1e-6

/// A centre short of the mode costs a sampler speed and nothing else.
[<Literal>]
let private MostSteps = 200

/// A user's density is differenced over the last curvature, which takes a few climbs to settle.
[<Literal>]
let private SettlingClimbs = 5

/// What a climb needs.
[<NoEquality; NoComparison>]
type Search =
    {
        model: Model
        likelihood: LogLikelihood
        /// The prior's, in the sampler's coordinates.
        density: Density
        /// Called before each pass, and may throw to abandon the search.
        poll: unit -> unit
    }

let private logPosterior (search: Search) (b: float[]) : float =
    (search.likelihood.At [| b |])[0] + search.density.logDensity b

let private newton (root: float[]) (gradient: float[]) : float[] =
    Triangular.solve root (Triangular.solveTransposed root gradient)

/// Holds still the coefficients that lie on a bound of the prior and press against it.
let private withinBounds (search: Search) (b: float[]) (root: float[]) (gradient: float[]) : float[] =
    let sds = (Laplace.create b root).sds.Value

    let leaves (direction: float[]) j =
        let moved = Array.updateAt j (b[j] + Math.CopySign(1e-3 * sds[j], direction[j])) b
        not (Double.IsFinite(search.density.logDensity moved))

    let rec solve (held: Set<int>) =
        let pins = held |> Seq.map (fun j -> Vectors.axis b.Length j (1e8 / sds[j]))

        let step =
            newton (Triangular.update root pins) gradient
            |> Array.mapi (fun j d -> if held.Contains j then 0.0 else d)

        let more =
            Seq.init b.Length id
            |> Seq.filter (fun j -> not (held.Contains j) && leaves step j)
            |> Set.ofSeq

        if more.IsEmpty then step else solve (held + more)

    solve (Seq.init b.Length id |> Seq.filter (leaves gradient) |> Set.ofSeq)

/// The log posterior at a point, and the root of its curvature. The information stays a root, which is what makes
/// timestamps, tiny values and aliased columns safe. A user's density is differenced over the given scales.
let private evaluate (search: Search) (scales: LaplaceApproximation) (b: float[]) : Evaluation * Lazy<float[]> =
    search.poll ()
    let logDensity, expansion = search.density.logDensity, search.likelihood.Expand b

    let value =
        if Vectors.isFinite b then
            expansion.value + logDensity b
        else
            nan

    let gradient, rows =
        match search.density.derivatives with
        | Some known -> known.gradient b, lazy (known.curvatureRows b)
        | None when not (Double.IsFinite value) -> Array.zeroCreate b.Length, lazy Seq.empty
        | None ->
            FiniteDifferences.gradient logDensity scales.sds.Value b,
            lazy (FiniteDifferences.curvatureRows logDensity scales.root b)

    let root = lazy (Triangular.update expansion.informationRoot.Value rows.Value)

    let step =
        if search.density.derivatives.IsSome then
            newton
        else
            withinBounds search b

    let information =
        { Informations.none with
            Solve = fun score -> Some(step root.Value score) |> Option.filter Vectors.isFinite
        }

    let score = Positions.along gradient 1.0 expansion.score

    {
        Position = b
        Value = value
        LogLikelihood = expansion.value
        Score = score
        ScoreSizes = nan
        Rounding = 1e-13 * abs value
        Scale = 1.0
        Curvature = Curvature.Observed
        Information = information
        Step =
            lazy
                (if Double.IsFinite value then
                     information.Solve score
                 else
                     None)
        Expected = Lazy<Information> information
    },
    root

let private weakDensity (search: Search) (widening: float) : Density =
    let design = search.likelihood.Design
    let scaled = ColumnScales.ofDesign design

    let density =
        Densities.centredNormal scaled.centres scaled.means (Vectors.scale widening scaled.sds)

    if design.Family.Shapes = 0 then
        density
    else
        (ColumnScales.ofShape design ||> Densities.withLast) density

/// Where the optimiser gets from a start.
let private climbOnce (search: Search) (start: LaplaceApproximation) : LaplaceApproximation =
    let roots = Dictionary<float[], Lazy<float[]>>(HashIdentity.Reference)
    let p = start.centre.Length

    let evaluateAt (_: Curvature) (b: float[]) =
        let evaluation, root = evaluate search start b
        roots.Clear()
        roots[b] <- root
        evaluation

    let objective: Objective =
        {
            Evaluate = evaluateAt
            Values = Array.map (logPosterior search)
            Extents = Array.create p 1.0
            Damping = Array.zeroCreate p
            Constrain = id
            Fallback = fun () -> None
            IsConcave = true
            IsPenalised = false
        }

    let path = Optimiser.path objective (evaluateAt Curvature.Observed start.centre)

    match Optimiser.follow (fun here -> Evaluations.decrement here < Tolerance) MostSteps path with
    | Ok here
    | Error here ->
        match roots.TryGetValue here.Position with
        | true, root -> Laplace.create here.Position root.Value
        | _ -> Laplace.create here.Position (snd (evaluate search start here.Position)).Value

let private climb (search: Search) (start: LaplaceApproximation) : LaplaceApproximation =
    let climbs =
        if search.density.derivatives.IsSome then
            1
        else
            SettlingClimbs

    Seq.fold (fun last _ -> climbOnce search last) start (seq { 1..climbs })

/// The family's own start; or the fit's, where that is higher, as it may be with an offset or a bounded mean.
let private origin (search: Search) : LaplaceApproximation =
    let design, model = search.likelihood.Design, search.model

    // θ may start at its limit, which is infinite.
    let ofUser (parameters: float[]) =
        search.likelihood.OfUser parameters
        |> Array.map (fun value -> if value = infinity then ColumnScales.LogThetaSd else value)

    let own =
        NullModel.onIntercepts design (design.Family.Start design.Totals)
        |> Centring.toUser design
        |> ofUser

    if
        (Rows.hasOffset design || search.likelihood.HasBounds)
        && Array.exists ((<) 0.0) design.Totals.Squares
    then
        [ own; ofUser (Units.toUser model.Basis model.start.Value) ]
        |> List.maxBy (fun start -> Double.MaxNumber(logPosterior search start, -infinity))
    else
        own
    |> fun centre -> Laplace.create centre [||]

/// On many rows, a subsample's mode saves the first passes.
let private climbFromOrigin (search: Search) : LaplaceApproximation =
    let start = origin search

    match Rows.trySubsample search.likelihood.Design with
    | Some few ->
        let near =
            climb
                { search with
                    likelihood = LogLikelihood few
                }
                start

        let values = search.likelihood.At [| start.centre; near.centre |]
        climb search (if values[1] > values[0] then near else start)
    | None -> climb search start

/// The mode under the weakly informative prior, made so many times as wide.
let underWeakPrior (search: Search) (widening: float) : LaplaceApproximation =
    climbFromOrigin
        { search with
            density = weakDensity search widening
        }

/// A user's density may be zero almost anywhere. The mode under a weak prior gives a first curvature, and points to try.
let private firstEstimate (search: Search) (given: float[] option) : LaplaceApproximation =
    let near = underWeakPrior search 1.0
    let p = near.centre.Length
    let variates = Variates(Generator.ofSeed 0UL)

    let guesses =
        seq {
            yield!
                [
                    near.centre
                    Array.map abs near.centre
                    Array.zeroCreate p
                    Array.create p 0.5
                ]

            for k in 0..999 do
                Positions.along near.centre (float (1 <<< k % 8)) (Laplace.unwhiten near (variates.Normals p))
        }

    given
    |> Option.map (search.likelihood.OfUser >> Seq.singleton)
    |> Option.defaultValue guesses
    |> Seq.tryFind (fun b ->
        Double.IsFinite(search.density.logDensity b)
        && Double.IsFinite(logPosterior search b))
    |> Option.map (fun centre -> { near with centre = centre })
    |> Option.defaultWith (fun () ->
        raise (
            BadInputException
                "The prior's log density is not finite at any point that was tried. Give Prior.Custom a start where it is."
        ))

/// Bounds narrow the posterior whatever the curvature says: to 1 / g where the mode presses against one with the gradient
/// g, and to about half the room between two.
let private narrowAtBounds (search: Search) (found: LaplaceApproximation) : LaplaceApproximation =
    let gradient = (fst (evaluate search found found.centre)).Score

    let supportWidth j =
        FiniteDifferences.supportWidth search.density.logDensity found.sds.Value[j] found.centre j

    let rows =
        gradient
        |> Seq.mapi (fun j g -> Vectors.axis gradient.Length j (Double.Hypot(g, 2.0 / supportWidth j)))

    Laplace.create found.centre (Triangular.update found.root rows)

let private isSound (search: Search) (found: LaplaceApproximation) : bool =
    Array.forall Double.IsFinite found.root
    && Double.IsFinite(Laplace.logRootDeterminant found)
    && Double.IsFinite(logPosterior search found.centre)

let private climbWithinBounds (search: Search) (start: LaplaceApproximation) : LaplaceApproximation =
    if search.density.derivatives.IsNone then
        climb search start |> narrowAtBounds search
    else
        climb search start

/// The mode that a climb from this start reaches, if its curvature can be computed.
let tryClimb (search: Search) (start: LaplaceApproximation) : LaplaceApproximation option =
    Some(climbWithinBounds search start) |> Option.filter (isSound search)

/// Whether a climb under a smooth prior ended within a tenth of a standard deviation of a mode.
let isReached (search: Search) (found: LaplaceApproximation) : bool =
    search.density.derivatives.IsNone
    || search.likelihood.HasBounds
    || Evaluations.decrement (fst (evaluate search found found.centre)) < 0.1

/// One mode.
let find (search: Search) (prior: Prior) : LaplaceApproximation =
    let found =
        match prior.Kind with
        | PriorKind.Custom given -> climbWithinBounds search (firstEstimate search given)
        | _ -> climbFromOrigin search

    if not (isSound search found) then
        raise (
            BadInputException
                $"With the prior {prior}, the posterior's density or curvature is beyond the range of a double. Choose a prior on the scale of the coefficients, or rescale the columns and the offset."
        )

    found
