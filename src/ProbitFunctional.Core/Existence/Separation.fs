namespace ProbitFunctional

open ProbitFunctional.Kernels

/// A direction of the coefficients along which the likelihood rises for ever.
[<NoEquality; NoComparison>]
type internal Separation =
    {
        /// In the user's units; zero for the columns that take no part.
        Direction: float[]
        /// The rows that are fitted perfectly in the limit.
        PerfectRows: int64
    }

/// Decides from the data whether the likelihood has a maximum. A few rows at a time join a pool of conditions, until
/// a direction that meets the pool's meets every row's, or none is left.
module internal Separations =
    /// A direction in the columns' own units, with its count of perfect rows.
    type private Found = { Along: float[]; Perfect: int64 }

    let private unit (vector: float[]) : float[] =
        Vectors.scale (1.0 / Vectors.norm vector) vector

    /// The direction that fits the most rows perfectly, using the columns whose inverse unit is not zero.
    let private search (design: Design) (pool: ResizeArray<Condition>) (inverseUnits: float[]) : Found =
        let p = design.Columns

        let restrict (condition: Condition) =
            let normal =
                Vectors.init p (fun j -> if inverseUnits[j] = 0.0 then 0.0 else condition.Normal[j])

            if Vectors.norm normal > 0.0 then
                Some(Condition(unit normal, condition.IsEquality))
            else
                None

        // A value is rounded at its own size, which centring hides.
        let tieOf (tie: float) (direction: float[]) =
            tie
            + 2.3e-16
              * Vectors.total p (fun j -> abs (design.Centres[j] * design.Scales[j] * inverseUnits[j] * direction[j]))

        let rec verify (target: float[]) (tie: float) (scansLeft: int) =
            match Cone.closest (pool |> Seq.choose restrict |> Seq.toArray) tie target with
            | Some(direction, tie) when scansLeft > 0 ->
                match Margins.Scan(design, inverseUnits, direction, 2.0 * tieOf tie direction).Broken with
                | [||] -> Some(direction, tie)
                | broken ->
                    pool.AddRange broken
                    verify target (tieOf (Cone.Rounding * sqrt (float p)) direction |> max tie) (scansLeft - 1)
            | _ -> None

        // Each round aims at the rows that are not yet perfect. The sum of two directions serves both their rows.
        let rec extend (found: Found) (pull: float[]) (tie: float) =
            match verify pull tie (100 + 2 * p) with
            | None -> found
            | Some(direction, tie) ->
                let along = unit (Vectors.addScaled 1.0 direction found.Along)
                let margins = Margins.Scan(design, inverseUnits, along, 4.0 * tieOf tie along)

                if margins.Positive > found.Perfect then
                    extend
                        {
                            Along = along
                            Perfect = margins.Positive
                        }
                        margins.Pull
                        tie
                else
                    found

        let nowhere = Array.zeroCreate p

        extend
            { Along = nowhere; Perfect = 0L }
            (Margins.Scan(design, inverseUnits, nowhere, 0.0).Pull)
            (Cone.Rounding * sqrt (float p))

    /// Leaves out the columns that the separation can do without, so that the message names the cause. The groups
    /// tried are halved, least involved first, within a budget of searches.
    let private simplify
        (design: Design)
        (pool: ResizeArray<Condition>)
        (inverseUnits: float[])
        (found: Found)
        : float[] =
        let rec drop (budget: int) (units: float[]) (best: Found) (groups: int[] list) =
            match groups with
            | group :: rest when budget > 0 && group.Length > 0 ->
                let fewer =
                    units
                    |> Array.mapi (fun j value -> if Array.contains j group then 0.0 else value)

                let trial = search design pool fewer

                if trial.Perfect >= found.Perfect then
                    drop (budget - 1) fewer trial rest
                elif group.Length = 1 then
                    drop (budget - 1) units best rest
                else
                    drop (budget - 1) units best (List.ofArray (Array.splitInto 2 group) @ rest)
            | _ -> best.Along

        let first = if design.Layout.HasIntercept then 1 else 0

        let involved, idle =
            [| first .. design.Columns - 1 |]
            |> Array.partition (fun j -> abs found.Along[j] > 1e-12)

        let units =
            inverseUnits
            |> Array.mapi (fun j value -> if Array.contains j idle then 0.0 else value)

        let cost =
            float design.Totals.Rows * float design.Layout.Slots
            + 0.2 * float design.Columns ** 3.0

        drop (int (min 60.0 (3e8 / cost))) units found [ Array.sortBy (fun j -> abs found.Along[j]) involved ]

    let tryFind (design: Design) (isAliased: bool[]) : Separation option =
        let inverseUnits =
            Margins.InverseUnits design
            |> Array.mapi (fun j value -> if isAliased[j] then 0.0 else value)

        let pool = ResizeArray()
        let found = search design pool inverseUnits

        if found.Perfect = 0L then
            None
        else
            let along = simplify design pool inverseUnits found

            let stored =
                Vectors.init along.Length (fun j ->
                    if abs along[j] > 1e-12 then
                        along[j] * inverseUnits[j]
                    else
                        0.0)

            let direction = Centring.toUser design stored

            if abs direction[0] < 1e-12 * abs stored[0] then
                direction[0] <- 0.0

            Some
                {
                    Direction =
                        Vectors.scale (1.0 / Vectors.largest direction.Length (fun j -> abs direction[j])) direction
                    PerfectRows = found.Perfect
                }

    /// Names the columns and the direction.
    let describe (names: string[]) (rows: int64) (separation: Separation) : string =
        let moving =
            [|
                for name, d in Array.zip names separation.Direction do
                    if d <> 0.0 then
                        Text.printable name + (if d > 0.0 then " to +infinity" else " to -infinity"), Text.digits 4 d
            |]

        let ratio =
            if moving.Length > 1 && moving.Length <= 12 then
                ", in the ratio " + String.concat " : " (Array.map snd moving)
            else
                ""

        (if separation.PerfectRows = rows then
             "The data are completely separated"
         else
             "The data are quasi-completely separated")
        + ": the likelihood keeps rising as the fit sends "
        + Text.series (Array.map fst moving)
        + ratio
        + ". That fits "
        + Text.whole separation.PerfectRows
        + " of "
        + Text.whole rows
        + " rows perfectly."
