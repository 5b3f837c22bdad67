/// The posterior's mode and the curvature there, by Newton's method with step halving.
module internal ProbitFunctional.Mode

open System

/// The search ends when the mode is expected within this many standard deviations.
[<Literal>]
let private Tolerance = 1e-6

/// A centre short of the mode costs speed and nothing else, so the search need not be sure to arrive.
[<Literal>]
let private MostSteps = 200

[<Literal>]
let private MostHalvings = 60

/// A user's density is differenced over the last curvature, which takes a few rounds to settle.
[<Literal>]
let private SettlingSteps = 5

[<NoEquality; NoComparison>]
type private Search =
    {
        likelihood: LogLikelihood
        density: Density
        poll: unit -> unit
    }

let private logPosterior (search: Search) (b: float[]) : float =
    (search.likelihood.At [| b |])[0] + search.density.logDensity b

/// The gradient at the estimate's centre, and the root of the curvature there.
let private expand (search: Search) (last: LaplaceApproximation) : float[] * float[] =
    let b, logDensity = last.centre, search.density.logDensity
    let score, informationRoot = search.likelihood.ScoreAndInformationRoot b

    let gradient, rows =
        match search.density.derivatives with
        | Some known -> known.gradient b, known.curvatureRows b
        | None ->
            FiniteDifferences.gradient logDensity last.sds.Value b,
            FiniteDifferences.curvatureRows logDensity last.root b

    Positions.along gradient 1.0 score, Triangular.update informationRoot rows

let private newton (root: float[]) (gradient: float[]) : float[] =
    Triangular.solve root (Triangular.solveTransposed root gradient)

/// Holds still the coefficients that lie on a bound of the prior and press against it.
let private withinBounds (search: Search) (b: float[]) (root: float[]) (gradient: float[]) : float[] =
    let sds = (Laplace.create b root).sds.Value

    let leaves (direction: float[]) j =
        let moved = Array.updateAt j (b[j] + Math.CopySign(1e-3 * sds[j], direction[j])) b
        not (Double.IsFinite(search.density.logDensity moved))

    let rec solve (held: Set<int>) =
        let pins = held |> Seq.map (fun j -> Positions.axis b.Length j (1e8 / sds[j]))

        let step =
            newton (Triangular.update root pins) gradient
            |> Array.mapi (fun j d -> if held.Contains j then 0.0 else d)

        let more =
            Seq.init b.Length id
            |> Seq.filter (fun j -> not (held.Contains j) && leaves step j)
            |> Set.ofSeq

        if more.IsEmpty then step else solve (held + more)

    solve (Seq.init b.Length id |> Seq.filter (leaves gradient) |> Set.ofSeq)

let private climb (search: Search) (start: LaplaceApproximation) : LaplaceApproximation =
    let isCustom = search.density.derivatives.IsNone

    let rec go steps (last: LaplaceApproximation) logDensity =
        search.poll ()
        let b = last.centre
        let gradient, root = expand search last

        let step =
            if isCustom then
                withinBounds search b root gradient
            else
                newton root gradient

        let higher =
            if
                Positions.squaredLength (Triangular.multiply root step) < Tolerance * Tolerance
                || steps = MostSteps
            then
                None
            else
                Seq.init MostHalvings (fun halvings -> Positions.along b (Math.ScaleB(1.0, -halvings)) step)
                |> Seq.map (fun trial -> trial, logPosterior search trial)
                |> Seq.tryFind (fun (_, value) -> Double.IsFinite value && value >= logDensity - 1e-13 * abs logDensity)

        match higher with
        | Some(centre, value) when value > logDensity -> go (steps + 1) (Laplace.create centre root) value
        | _ when isCustom && steps < SettlingSteps -> go (steps + 1) (Laplace.create b root) logDensity
        | Some(centre, _) -> Laplace.create centre root
        | None -> Laplace.create b root

    go 0 start (logPosterior search start.centre)

let private origin (likelihood: LogLikelihood) : LaplaceApproximation =
    let intercept = if likelihood.HasIntercept then likelihood.Baseline else 0.0

    Laplace.create (Positions.axis likelihood.Parameters 0 intercept) [||]

/// The mode under the weakly informative prior, made so many times as wide.
let underWeakPrior (poll: unit -> unit) (likelihood: LogLikelihood) (widening: float) : LaplaceApproximation =
    let scaled = ColumnScales.ofLikelihood likelihood

    climb
        {
            likelihood = likelihood
            density = Densities.centredNormal scaled.centres scaled.means (Vectors.scale widening scaled.sds)
            poll = poll
        }
        (origin likelihood)

/// A user's density may be zero almost anywhere. The mode under a weak prior gives a first curvature, and points to try.
let private firstEstimate (search: Search) (given: float[] option) : LaplaceApproximation =
    let near = underWeakPrior search.poll search.likelihood 1.0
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
    |> Option.map Seq.singleton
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
    let gradient, _ = expand search found

    let supportWidth j =
        FiniteDifferences.supportWidth search.density.logDensity found.sds.Value[j] found.centre j

    let rows =
        gradient
        |> Seq.mapi (fun j g -> Positions.axis gradient.Length j (Double.Hypot(g, 2.0 / supportWidth j)))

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
let tryClimb
    (poll: unit -> unit)
    (likelihood: LogLikelihood)
    (prior: Prior)
    (start: LaplaceApproximation)
    : LaplaceApproximation option =
    let search =
        {
            likelihood = likelihood
            density = prior.Density
            poll = poll
        }

    Some(climbWithinBounds search start) |> Option.filter (isSound search)

/// One mode. `poll` is called before each step, and may throw to abandon the search.
let find (poll: unit -> unit) (likelihood: LogLikelihood) (prior: Prior) : LaplaceApproximation =
    let search =
        {
            likelihood = likelihood
            density = prior.Density
            poll = poll
        }

    let found =
        match prior.Kind with
        | PriorKind.Custom given -> firstEstimate search given
        | _ -> origin likelihood
        |> climbWithinBounds search

    if not (isSound search found) then
        raise (
            BadInputException
                $"With the prior {prior}, the posterior's density or curvature is beyond the range of a double. Choose a prior on the scale of the coefficients, or rescale the columns and the offset."
        )

    found
