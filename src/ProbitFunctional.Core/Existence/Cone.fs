/// The cone of directions that meet a list of conditions.
module internal ProbitFunctional.Cone

/// A few units in the last place.
[<Literal>]
let Rounding = 1e-15

/// The direction in the cone that lies closest to the target, of length 1; None if no direction in it leans towards
/// the target. By Farkas' lemma this settles the linear programme "is max target·d above 0?". The method is Lawson
/// and Hanson's for non-negative least squares: d ∝ target + Σ multiplier × normal over the active conditions.
///
/// The normals have length 1. Margins within `tie` count as zero; the tie returned is wider if rounding made it so.
let closest (conditions: Condition[]) (tie: float) (target: float[]) : (float[] * float) option =
    let span, active, multipliers =
        Orthogonal(), ResizeArray<Condition>(), ResizeArray<float>()

    let least = 1e-13 * Vectors.norm target

    // Moves the multipliers towards their least-squares values, and drops each condition whose multiplier reaches 0.
    let rec settle () : Split =
        let split = span.Split target
        let wanted = Vectors.scale -1.0 split.Coefficients

        let shareToZero (k: int) =
            if active[k].IsEquality || wanted[k] >= 0.0 then
                2.0
            else
                multipliers[k] / (multipliers[k] - wanted[k])

        let first = Seq.minBy shareToZero (seq { 0 .. active.Count - 1 })
        let share = shareToZero first

        for k in 0 .. active.Count - 1 do
            multipliers[k] <- max 0.0 (multipliers[k] + min 1.0 share * (wanted[k] - multipliers[k]))

        if share > 1.0 then
            split
        else
            span.RemoveAt first
            active.RemoveAt first
            multipliers.RemoveAt first
            if active.Count = 0 then span.Split target else settle ()

    let rec search (split: Split) (tie: float) (turnsLeft: int) : (float[] * float) option =
        if turnsLeft = 0 || not (split.Distance > least) then
            None
        else
            let direction = Vectors.scale (1.0 / split.Distance) split.Residual

            let breach (condition: Condition) =
                let margin = Vectors.dot condition.Normal direction
                if condition.IsEquality then abs margin else -margin

            match
                (if conditions.Length = 0 then
                     None
                 else
                     Some(Array.maxBy breach conditions))
            with
            | Some worst when breach worst > tie ->
                // A condition that the active ones imply inherits their rounding, times its coefficients.
                let inherited =
                    Rounding * (1.0 + Array.sumBy abs (span.Split worst.Normal).Coefficients)

                if breach worst <= min inherited 1e-10 then
                    search split (2.0 * breach worst) (turnsLeft - 1)
                else
                    span.Add worst.Normal
                    active.Add worst
                    multipliers.Add 0.0
                    search (settle ()) tie (turnsLeft - 1)
            | _ -> Some(direction, tie)

    search (span.Split target) tie (200 + 30 * target.Length)
