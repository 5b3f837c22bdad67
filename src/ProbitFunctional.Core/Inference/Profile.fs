/// Intervals from the profile likelihood: the values of a coefficient that a likelihood-ratio test would not reject.
module internal ProbitFunctional.Profile

open System

/// An end is found when Newton's next step is below this share of its distance from the estimate. That step is taken.
[<Literal>]
let private Tolerance = 1e-4

/// A profile that has not fallen far enough within this many first steps never does.
[<Literal>]
let private Furthest = 1e4

/// A point of a profile: how far it is from the estimate, and the parameters that are best there.
type private Point = { Distance: float; Position: float[] }

/// How far the product with the normal can grow before the root of the likelihood ratio reaches the critical value:
/// infinite if it never does, and NaN if the search fails. `limit` is the distance to the parameter's own bound.
/// It is Newton's method on that root, which is nearly linear, kept within a bracket.
let private distanceToEnd (context: Restricted.Context) (normal: float[]) (limit: float) : float =
    let top, critical, dispersion =
        context.Top, context.Fit.Critical, context.Fit.Dispersion

    let solved = defaultArg (top.Information.Solve normal) normal
    let tangent = Vectors.scale (1.0 / Vectors.dot normal solved) solved

    // Near separation Wald's end is absurdly far. So a step also goes no further than a large change of the predictor.
    let wald = critical * sqrt (dispersion * Vectors.dot normal solved)

    let large =
        3.0
        / Vectors.largest tangent.Length (fun j -> abs tangent[j] * context.Objective.Extents[j])

    let first = min wald (max large (0.25 * abs (Vectors.dot normal top.Position)))

    let rec search
        (triesLeft: int)
        (inside: Point)
        (outside: float)
        (direction: float[])
        (from: Point)
        (wanted: float)
        =
        let distance = min wanted limit

        let summit =
            Vectors.addScaled (distance - from.Distance) direction from.Position
            |> Restricted.climb context [| normal |]

        let here, root =
            {
                Distance = distance
                Position = summit.At.Position
            },
            sqrt summit.Statistic

        let isInside = root < critical

        let step =
            (critical - root) * root * dispersion / -(Vectors.dot summit.At.Score tangent)

        let secant =
            Vectors.scale (1.0 / (distance - from.Distance)) (Vectors.subtract here.Position from.Position)

        if triesLeft = 0 then
            nan
        elif not (summit.HasArrived || isInside) then
            search (triesLeft - 1) inside outside direction inside (0.5 * (inside.Distance + distance))
        elif isInside && (distance = limit || distance > Furthest * first) then
            infinity
        elif
            summit.HasArrived
            && abs step < Tolerance * distance
            && abs (critical - root) < 0.01
        then
            distance + step
        else
            let inside, outside = if isInside then here, outside else inside, distance
            let next, furthest = distance + step, min outside (2.0 * inside.Distance + first)

            if next > inside.Distance && next < furthest then next
            elif furthest < outside then furthest
            else 0.5 * (inside.Distance + outside)
            |> search (triesLeft - 1) inside outside secant here

    let estimate =
        {
            Distance = 0.0
            Position = top.Position
        }

    if limit = 0.0 then
        infinity
    else
        search 100 estimate infinity tangent estimate first

/// The lower end, the upper end and the p-value of one of the user's parameters.
let private ofParameter (context: Restricted.Context) (normal: float[]) (j: int) : float * float * float =
    let fit, top = context.Fit, context.Top.Position
    let design = fit.Model.Basis.Design

    if j < fit.Model.names.Length - design.Family.Shapes then
        let escape =
            if fit.SeparatingDirection.IsEmpty then
                0.0
            else
                fit.SeparatingDirection[j]

        let endOf (side: float) =
            fit.Coefficients[j].Estimate
            + side
              * (if side * escape > 0.0 then
                     infinity
                 else
                     distanceToEnd context (Vectors.scale side normal) infinity)

        endOf -1.0, endOf 1.0, Restricted.pValue fit 1 (Restricted.statisticAtZero context [| normal |])
    else
        // A shape is profiled as it is worked with, and its ends are then put in the user's units. Zero is no hypothesis.
        let own = j - fit.Model.names.Length + top.Length

        let endOf (side: float) (limit: float) =
            let distance = distanceToEnd context (Vectors.axis top.Length own side) limit

            (Units.toUser fit.Model.Basis (Array.updateAt own (top[own] + side * min distance limit) top))[j]

        let a, b = endOf -1.0 (top[own] - design.Family.ShapeFloor), endOf 1.0 infinity
        min a b, max a b, nan

let private warningsOf (coefficients: Coefficient[]) : Warning[] =
    let named (holds: Coefficient -> bool) =
        coefficients
        |> Array.filter (fun row -> not (Double.IsNaN row.Estimate) && holds row)
        |> Array.map (_.Name >> Text.printable)

    let unbounded =
        named (fun row -> Double.IsInfinity row.Lower || Double.IsInfinity row.Upper)

    let failed = named (fun row -> Double.IsNaN row.Lower || Double.IsNaN row.Upper)

    [|
        if unbounded.Length > 0 then
            Warning.Create(
                "unbounded-interval",
                $"The interval of {Text.series unbounded} is unbounded: the likelihood does not fall far enough on one side, however far out. Report the end that exists."
            )
        if failed.Length > 0 then
            Warning.Create(
                "no-profile",
                $"An end of the interval of {Text.series failed} was not found: the profile leaves the range of the family's mean first, or is lost in rounding. Try the log link, or fewer terms."
            )
    |]

let requireLikelihood (isModelBased: bool) : unit =
    if not isModelBased then
        raise (
            BadInputException
                $"""Profile intervals ({Setting.Name "Fit.Profile"}) rest on the model's own likelihood, so they do not go with robust, clustered or design-based errors. Use one or the other."""
        )

/// The fit with profile intervals and likelihood-ratio p-values. `report` hears the share of the work that is done.
let apply (poll: unit -> unit) (report: float -> unit) (fit: Fit) : Fit =
    requireLikelihood (Covariance.isModelBased fit.StandardErrors)

    if fit.Status = Status.NotConverged || Double.IsNaN fit.Critical then
        raise (
            BadInputException
                $"A profile starts from the maximum and its errors, which this fit does not have. {fit.Message}"
        )

    let context = Restricted.contextOf poll fit
    let normals = Units.jacobian fit.Model.Basis context.Top.Position

    let profiled (j: int) (row: Coefficient) =
        report (float j / float normals.Length)

        if Double.IsNaN row.Estimate then
            row
        else
            let lower, upper, p = ofParameter context normals[j] j

            { row with
                lower = lower
                upper = upper
                p = p
            }

    let coefficients = Array.mapi profiled fit.coefficients
    report 1.0

    { fit with
        coefficients = coefficients
        intervals = Intervals.Profile
        warnings =
            Array.append
                (fit.warnings |> Array.filter (fun warning -> warning.Code <> "wald-unreliable"))
                (warningsOf coefficients)
            |> Array.distinct
    }
