namespace ProbitFunctional

/// The columns that a fit works with. They span the design's, and are far from dependent. Nearly always they are the
/// design's own.
[<NoEquality; NoComparison>]
type internal Basis =
    {
        Design: Design
        /// The design with all the model's columns.
        Stored: Design
        /// For each of the model's columns, whether the earlier ones already span it.
        IsColumnAliased: bool[]
        /// The same for each of the model's parameters.
        IsAliased: bool[]
        /// Each working column as a combination of the stored ones, and each stored one of the working ones.
        Change: (float[][] * float[][]) option
        /// For each aliased column in order, coefficients in the user's units that give η = 0 in every row.
        NullVectors: float[][]
        /// X′X of the working columns, if the search for aliases summed it: over the subsample, if there is one.
        Gram: float[] option
        Warnings: Warning[]
    }

/// Finds aliased columns, from the design alone.
module internal Rank =
    /// Beyond this sum of variance inflation factors, X′WX keeps under half its digits.
    [<Literal>]
    let WorstInflation = 1e8

    /// A column is close to dependent if the earlier ones leave less than this share of its spread.
    [<Literal>]
    let CloseShare = 1e-3

    /// What is left of a column is rounding below this share of the terms that cancel in it, which covers a file
    /// with 15 digits.
    [<Literal>]
    let RoundingShare = 2e-14

    /// R's glm drops a column of which this share is left.
    [<Literal>]
    let NegligibleShare = 1e-11

    /// A factorisation that succeeds proves nothing, but a small inverse does: 1 / (G⁻¹)ⱼⱼ is column j's squared
    /// distance from all the others, and more rows can only add to it.
    let private provesFullRank (design: Design) (worst: float) (factor: Factorisation | null) : bool =
        match factor with
        | null -> false
        | factor ->
            let inverse = Roots.norms design.Columns (factor.RootOfInverse())

            let inflation =
                Vectors.total design.Columns (fun j -> inverse[j] * inverse[j] * design.Totals.Squares[j])

            let rounding =
                Vectors.total design.Columns (fun j -> inverse[j] * Centring.uncentredNorm design j)

            inflation < worst && rounding * RoundingShare < 0.01

    let private isClose (design: Design) (column: int) (distance: float) : bool =
        let totals = design.Totals

        let aboutMean =
            if design.Layout.HasIntercept then
                totals.Sums[column] ** 2.0 / totals.Observations
            else
                0.0

        distance * distance < CloseShare * CloseShare * (totals.Squares[column] - aboutMean)

    let private closeWarning (names: string[]) : Warning[] =
        [|
            if names.Length > 0 then
                let message =
                    Text.series (Array.map Text.printable names)
                    + (if names.Length = 1 then " is" else " are each")
                    + " very nearly a combination of earlier columns. The fit is accurate, but those coefficients are hard to tell apart: centre the variables, or drop one."

                Warning.Create("collinear", message)
        |]

    /// How large each user's column is in the combination of stored columns that makes this one.
    let private shares (design: Design) (column: int) (combination: float[]) : float[] =
        let user = Centring.columnsToUser design combination
        user[0] <- user[0] + design.Centres[column] * design.Scales[column]
        Vectors.init user.Length (fun k -> abs (user[k] / design.Scales[k]) * Centring.uncentredNorm design k)

    let private aliasWarning (names: string[]) (column: int) (shares: float[]) : Warning =
        let largest = Array.max shares

        let others =
            Array.zip names shares
            |> Array.choose (fun (name, share) ->
                if share > 1e-9 * largest then
                    Some(Text.printable name)
                else
                    None)

        let cause =
            if others.Length = 0 then " is zero in every row"
            elif others.Length = 1 then " is a multiple of " + others[0]
            else " is a combination of " + Text.series others

        Warning.Create(
            "aliased",
            Text.printable names[column]
            + cause
            + ", so it has no estimate and was dropped."
        )

    /// Wide data have thousands of aliased columns, so all but the first few share one warning.
    let private condense (dropped: string[]) (warnings: Warning[]) : Warning[] =
        if warnings.Length <= 12 then
            warnings
        else
            let message =
                Text.series (Array.map Text.printable dropped[10..])
                + " are combinations of earlier columns too, so they have no estimates and were dropped."

            Array.append warnings[..9] [| Warning.Create("aliased", message) |]

    /// Takes the columns in order, by their coordinates in the design's QR factor. One that the kept ones span is
    /// dropped; one that they nearly span is replaced by what they leave of it.
    let private ofFactorisation (design: Design) (names: string[]) : Basis =
        let p = design.Columns
        let r = Rows.triangleOfColumns design

        let axis (j: int) = Vectors.axis p j 1.0
        let span = Orthogonal()

        let kept, working, warnings, close =
            ResizeArray<int>(), ResizeArray(), ResizeArray(), ResizeArray()

        let loadings, nullVectors = Array.create p [||], ResizeArray()

        for j in 0 .. p - 1 do
            let column = Vectors.init p (fun i -> r[i * (p + 1) + j])
            let split = span.Split column
            let combination = Array.zeroCreate p
            split.Coefficients |> Array.iteri (fun k value -> combination[kept[k]] <- value)
            let sizes = shares design j combination
            let rounding = RoundingShare * (Centring.uncentredNorm design j + Array.sum sizes)

            if split.Distance <= rounding + NegligibleShare * Vectors.norm column then
                loadings[j] <- Vectors.combine p combination loadings
                nullVectors.Add(Centring.columnsToUser design (Vectors.subtract (axis j) combination))
                warnings.Add(aliasWarning names j sizes)
            else
                let removed =
                    if split.Distance < 0.01 * Vectors.norm column then
                        combination
                    else
                        Array.zeroCreate p

                loadings[j] <- Vectors.combine p removed loadings |> Vectors.addScaled 1.0 (axis kept.Count)
                working.Add(Vectors.subtract (axis j) removed)
                span.Add column
                kept.Add j

                if isClose design j split.Distance then
                    close.Add names[j]

        if kept.Count = 0 then
            raise (BadInputException "Every column of the model is zero in every row, so there is nothing to estimate.")

        let isAliased = Array.init p (kept.Contains >> not)

        let dropped =
            [|
                for j in 0 .. p - 1 do
                    if isAliased[j] then
                        names[j]
            |]

        {
            Design = Rows.combineColumns design (working.ToArray())
            Stored = design
            IsColumnAliased = isAliased
            IsAliased =
                Array.init design.Parameters (fun j ->
                    let column = (Centring.layout design).ColumnOf j
                    column >= 0 && isAliased[column])
            Change = Some(working.ToArray(), loadings |> Array.map (Array.take kept.Count))
            NullVectors = nullVectors.ToArray()
            Gram = None
            Warnings = Array.append (condense dropped (warnings.ToArray())) (closeWarning (close.ToArray()))
        }

    let basis (design: Design) (names: string[]) : Basis =
        let own (gram: float[] option) (close: string[]) =
            {
                Design = design
                Stored = design
                IsColumnAliased = Array.zeroCreate design.Columns
                IsAliased = Array.zeroCreate design.Parameters
                Change = None
                NullVectors = [||]
                Gram = gram
                Warnings = closeWarning close
            }

        // Within this bound no column is even close to dependent, so some rows, in any order of the columns, can show it.
        let tryClear (rows: Design) =
            let worst, gram = 1.0 / (CloseShare * CloseShare), Rows.packedGram rows

            if provesFullRank design worst (SchurFactor.TryFactor(gram, rows.Layout.Packing, 1.0 / worst)) then
                Some gram
            else
                None

        let isPacked, few = design.Layout.Packing.Count > 0, Rows.trySubsample design

        match Option.bind tryClear (if isPacked then Some design else few) with
        | Some gram -> own (if isPacked then None else Some gram) [||]
        | None ->
            let gram = Rows.gram design

            match Cholesky.TryFactor(gram, design.Columns, 1.0 / WorstInflation) with
            | NonNull factor when provesFullRank design WorstInflation factor ->
                own
                    (if few.IsSome then None else Some gram)
                    [|
                        for j in 0 .. names.Length - 1 do
                            if isClose design j factor[j, j] then
                                names[j]
                    |]
            | _ -> ofFactorisation design names
