namespace ProbitFunctional

/// A direction of the coefficients along which the likelihood rises for ever.
[<NoEquality; NoComparison>]
type internal Separation =
    {
        /// In the user's units; zero for the columns that take no part.
        Direction: float[]
        /// The rows for which some outcome is impossible in the limit. With two outcomes, they are fitted perfectly.
        PerfectRows: int64
        /// Whether every row is fitted perfectly.
        IsComplete: bool
    }

/// Decides from the data whether the likelihood has a maximum. A few rows at a time join a pool of conditions, until
/// a direction that meets the pool's meets every row's, or none is left.
module internal Separations =
    /// A direction in the parameters' own units, with the numbers of conditions and of rows that it meets strictly.
    type private Found =
        {
            Along: float[]
            Perfect: int64
            Rows: int64
            IsComplete: bool
        }

    let private unit (vector: float[]) : float[] =
        Vectors.scale (1.0 / Vectors.norm vector) vector

    /// The direction that fits the most rows perfectly, using the columns whose inverse unit is not zero.
    let private search (design: Design) (pool: ResizeArray<Condition>) (inverseUnits: float[]) : Found =
        let p = design.Parameters

        let centres =
            Centring.byParameter design 0.0 (fun j -> design.Centres[j] * design.Scales[j])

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
              * Vectors.total p (fun j -> abs (centres[j] * inverseUnits[j] * direction[j]))

        let rec verify (target: float[]) (tie: float) (scansLeft: int) =
            match Cone.closest (pool |> Seq.choose restrict |> Seq.toArray) tie target with
            | Some(direction, tie) when scansLeft > 0 ->
                match (Rows.scanAlong design inverseUnits direction (2.0 * tieOf tie direction)).Broken with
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
                let scan = Rows.scanAlong design inverseUnits along (4.0 * tieOf tie along)

                if scan.Positive > found.Perfect then
                    extend
                        {
                            Along = along
                            Perfect = scan.Positive
                            Rows = scan.PositiveRows
                            IsComplete = scan.Positive = scan.Count
                        }
                        scan.Pull
                        tie
                else
                    found

        let nowhere = Array.zeroCreate p

        extend
            {
                Along = nowhere
                Perfect = 0L
                Rows = 0L
                IsComplete = false
            }
            (Rows.scanAlong design inverseUnits nowhere 0.0).Pull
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

        let isSlope =
            Centring.byParameter design false (fun j -> j > 0 || not design.Layout.HasIntercept)

        let involved, idle =
            [| 0 .. design.Parameters - 1 |]
            |> Array.filter (Array.get isSlope)
            |> Array.partition (fun j -> abs found.Along[j] > 1e-12)

        let units =
            inverseUnits
            |> Array.mapi (fun j value -> if Array.contains j idle then 0.0 else value)

        let cost =
            float design.Totals.Rows
            * float design.Layout.Slots
            * float design.Family.Blocks
            + 0.2 * float design.Parameters ** 3.0

        drop (int (min 60.0 (3e8 / cost))) units found [ Array.sortBy (fun j -> abs found.Along[j]) involved ]

    let private find (design: Design) (isAliased: bool[]) : Separation option =
        let ofColumns = Rows.inverseUnits design

        let inverseUnits =
            Centring.byParameter design 1.0 (fun j -> if isAliased[j] then 0.0 else ofColumns[j])

        Array.fill inverseUnits (design.Parameters - design.Family.Shapes) design.Family.Shapes 0.0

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

            // An intercept or a cutpoint that does not move is left with the rounding of the centres.
            let rounding =
                1e-12
                * Vectors.largest along.Length (fun j -> if inverseUnits[j] = 1.0 then abs stored[j] else 0.0)

            let isConstant (j: int) =
                (Centring.layout design).ColumnOf j < (if design.Layout.HasIntercept then 1 else 0)

            let direction =
                Centring.changeToUser design (Array.zeroCreate along.Length) stored
                |> Array.mapi (fun j d -> if isConstant j && abs d < rounding then 0.0 else d)

            Some
                {
                    Direction =
                        Vectors.scale (1.0 / Vectors.largest direction.Length (fun j -> abs direction[j])) direction
                    PerfectRows = found.Rows
                    IsComplete = found.IsComplete
                }

    /// None too for a family that cannot tell.
    let tryFind (design: Design) (isAliased: bool[]) : Separation option =
        if design.Family.Conditions = 0 then
            None
        else
            find design isAliased

    /// Names the columns and the direction.
    let describe (design: Design) (names: string[]) (separation: Separation) : string =
        let moving =
            [|
                for name, d in Array.zip names separation.Direction do
                    if d <> 0.0 then
                        Text.printable name + (if d > 0.0 then " to +infinity" else " to -infinity"), Text.digits 4 d
            |]

        let isPerfect = separation.IsComplete || design.Family.Levels.Count <= 2

        let ratio =
            if moving.Length > 1 && moving.Length <= 12 then
                ", in the ratio " + String.concat " : " (Array.map snd moving)
            else
                ""

        (if separation.IsComplete then
             "The data are completely separated"
         else
             "The data are quasi-completely separated")
        + ": the likelihood keeps rising as the fit sends "
        + Text.series (Array.map fst moving)
        + ratio
        + (if isPerfect then
               ". That fits "
           else
               ". That rules out a level for ")
        + Text.whole separation.PerfectRows
        + " of "
        + Text.whole design.Totals.Rows
        + (if isPerfect then " rows perfectly." else " rows.")
