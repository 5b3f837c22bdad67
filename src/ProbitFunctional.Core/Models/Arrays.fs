namespace ProbitFunctional

open System
open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra
open ProbitFunctional.Kernels

/// What a model made from arrays may have beside x and y. Null stands for none.
[<NoEquality; NoComparison>]
type internal ArrayExtras =
    {
        Intercept: bool
        Names: IReadOnlyList<string> | null
        Weights: IReadOnlyList<float> | null
        Trials: IReadOnlyList<float> | null
        Offset: IReadOnlyList<float> | null
        Clusters: IReadOnlyList<int> | null
        Storage: Storage
        SamplingWeights: IReadOnlyList<float> | null
    }

type internal Cells = Kernels.Cells

/// Models from a caller's arrays, which are checked as they are copied.
module internal Arrays =
    /// Whole tiles. The blocks of tall data are long, or else two threads would both clear each new huge page.
    let private rowsInBlock (rows: int) : int =
        Tile.Capacity * max 16 (rows / 32 / Tile.Capacity)

    let plain: ArrayExtras =
        {
            Intercept = true
            Names = null
            Weights = null
            Trials = null
            Offset = null
            Clusters = null
            Storage = Storage.Auto
            SamplingWeights = null
        }

    let private refuse (message: string) : 'T = raise (BadInputException message)

    let private refuseRow (name: string) (row: int) (value: float) (need: string) : 'T =
        refuse $"{name}[{row}] (row {row}, counting from 0) is {Text.exact value}, but {need}."

    let ofJagged (x: float[][]) : Cells =
        let length (i: int) =
            if obj.ReferenceEquals(x[i], null) then
                refuse $"x[{i}] (row {i}, counting from 0) is null."
            else
                x[i].Length

        let columns = if x.Length = 0 then 0 else length 0

        for i in 0 .. x.Length - 1 do
            if length i <> columns then
                refuse $"x[{i}] (row {i}, counting from 0) has {length i} values, but the first row has {columns}."

        Cells.OfRows(x, columns)

    let ofMatrix (x: Matrix<float>) : Cells =
        match x.AsColumnMajorArray() with
        | null -> Cells.OfColumnMajor(x.ToColumnMajorArray(), x.RowCount, x.ColumnCount)
        | values -> Cells.OfColumnMajor(values, x.RowCount, x.ColumnCount)

    /// Empty for null. An array is read in place.
    let private perRow (name: string) (rows: int) (values: IReadOnlyList<'T> | null) : 'T[] =
        match values with
        | null -> [||]
        | values when values.Count <> rows -> refuse $"x has {rows} rows, but {name} has {values.Count} values."
        | :? ('T[]) as array -> array
        | values -> Seq.toArray values

    let private checkEach (name: string) (isValid: float -> bool) (need: string) (values: float[]) : float[] =
        values
        |> Array.tryFindIndex (isValid >> not)
        |> Option.iter (fun i -> refuseRow name i values[i] need)

        values

    let private names (x: Cells) (extras: ArrayExtras) : string[] =
        let own =
            match extras.Names with
            | null -> Array.init x.Columns (fun j -> "x" + string<int>(j + 1))
            | names when names.Count <> x.Columns ->
                refuse $"x has {x.Columns} columns, but there are {names.Count} names."
            | names when Seq.exists String.IsNullOrEmpty names -> refuse "A column's name is empty."
            | names -> Seq.toArray names

        let all =
            if extras.Intercept then
                Array.append [| "(Intercept)" |] own
            else
                own

        let seen = HashSet<string>()

        match all |> Array.tryFind (seen.Add >> not) with
        | Some name -> refuse $"Two columns are named {Text.printable name}."
        | None -> all

    let private refuseCell (x: Cells) (names: string[]) (rows: int[]) : unit =
        for i in rows do
            for j in 0 .. x.Columns - 1 do
                if not (Double.IsFinite x[i, j]) then
                    let name = Text.printable names[names.Length - x.Columns + j]

                    refuse
                        $"x[{i}, {j}] (row {i}, column {j}, counting from 0; {name}) is {Text.exact x[i, j]}, but every value must be finite. Drop the row, or fill the value in."

    let private gather (values: float[]) (rows: int[]) (target: Span<float>) : unit =
        if target.Length > 0 && rows[target.Length - 1] - rows[0] = target.Length - 1 then
            ReadOnlySpan(values, rows[0], target.Length).CopyTo target
        else
            for i in 0 .. target.Length - 1 do
                target[i] <- values[rows[i]]

    /// Rounds a count that arithmetic has left a little off a whole number, and refuses any other outside the support.
    let private checkResponses (family: FamilyKernel) (trials: float[]) (rows: int[]) (response: Span<float>) : unit =
        for k in 0 .. response.Length - 1 do
            let given = response[k]
            let total = if trials.Length = 0 then 1.0 else trials[rows[k]]

            if not (isNull (family.Problem(given, total))) then
                if family.IsDiscrete then
                    response[k] <- WholeCounts.Round(given, total)

                match family.Problem(response[k], total) with
                | null -> ()
                | need -> refuseRow "y" rows[k] given need

    /// The distinct numbers of the rows in use are the levels, in order. Gives the family, and each row's level.
    let private levelsOf (family: Categorical) (y: float[]) (isUsed: int -> bool) : FamilyKernel * float[] =
        let found, codes = ResizeArray<float>(), Array.zeroCreate<int> y.Length

        for i in 0 .. y.Length - 1 do
            if isUsed i then
                // Adding zero makes −0 into 0. The search has no branch, since the levels come in no order.
                let value = y[i] + 0.0
                let mutable code = 0

                for k in 0 .. found.Count - 1 do
                    code <- code + (k + 1) * Convert.ToInt32((found[k] = value))

                codes[i] <- if code > 0 then code - 1 else found.Count

                if code = 0 && not (Double.IsFinite value) then
                    refuseRow "y" i value "a level is a finite number"
                elif code = 0 && found.Count = Categorical.MostLevels then
                    refuse
                        $"y has more than {Categorical.MostLevels} different values, which is the limit of a response's levels."
                elif code = 0 then
                    found.Add value

        let levels = found |> Seq.sort |> Seq.toArray

        let places =
            found
            |> Seq.map (fun level -> float (Array.IndexOf(levels, level)))
            |> Seq.toArray

        if levels.Length < 2 then
            refuse "y has fewer than two different values in the rows that the model uses, so there is nothing to fit."

        family.WithLevels(Array.map Text.exact levels), Vectors.init y.Length (fun i -> places[codes[i]])

    let model (given: ResponseFamily) (x: Cells) (y: IReadOnlyList<float>) (extras: ArrayExtras) : Model =
        let y = perRow "y" x.Rows y
        let isSampled = not (isNull (box extras.SamplingWeights))

        if isSampled && not (isNull (box extras.Weights)) then
            refuse "The model has both Weights and SamplingWeights. Give one or the other."

        // Cutpoints are kept as an intercept, whether or not the caller thinks of them so.
        let extras =
            match given.Kernel with
            | :? Categorical as family when family.IsOrdered -> { extras with Intercept = true }
            | _ -> extras

        let names = names x extras
        let isWeight (w: float) = w >= 0.0 && Double.IsFinite w

        let weights =
            perRow "weights" x.Rows (if isSampled then extras.SamplingWeights else extras.Weights)
            |> checkEach "weights" isWeight "a weight is finite and not negative"

        let trials =
            perRow "trials" x.Rows extras.Trials
            |> checkEach "trials" Counts.IsCount "trials are a whole number, 0 or more"

        let offset = perRow "offset" x.Rows extras.Offset
        let numbers = Dictionary<int, float>()

        let number (label: int) =
            if numbers.TryAdd(label, float numbers.Count) then
                float (numbers.Count - 1)
            else
                numbers[label]

        let clusters = perRow "clusters" x.Rows extras.Clusters |> Array.map number

        let isUnexposed (i: int) =
            offset.Length > 0
            && offset[i] = -infinity
            && y[i] = 0.0
            && given.Kernel.VanishesWithExposure

        // A row of weight zero, with no trials and no successes, or with no exposure and no events, is no row.
        let isUsed (i: int) =
            (weights.Length = 0 || weights[i] > 0.0)
            && (trials.Length = 0 || trials[i] > 0.0 || y[i] <> 0.0)
            && not (isUnexposed i)

        let used =
            if weights.Length + trials.Length = 0 && Array.IndexOf(offset, -infinity) < 0 then
                None
            else
                Some(Array.filter isUsed [| 0 .. x.Rows - 1 |])

        let family, y =
            match given.Kernel with
            | :? Categorical as family -> levelsOf family y isUsed
            | family -> family, y

        let count = used |> Option.map Array.length |> Option.defaultValue x.Rows

        let flag (values: float[]) (extra: RowExtras) =
            if values.Length > 0 then extra else RowExtras.None

        let present =
            flag weights RowExtras.Weights
            ||| (if isSampled then
                     RowExtras.SamplingWeights
                 else
                     RowExtras.None)
            ||| flag trials RowExtras.Trials
            ||| flag offset RowExtras.Offset
            ||| flag clusters RowExtras.Clusters

        let layout = RowLayout(names.Length, extras.Intercept, [||], present)

        let blockRows = rowsInBlock count

        let blocks =
            Array.init ((count + blockRows - 1) / blockRows) (fun b -> min blockRows (count - b * blockRows))

        let takesBinary =
            trials.Length = 0
            && isNull (family.Problem(0.0, 1.0))
            && isNull (family.Problem(1.0, 1.0))

        let openBlock (block: int) =
            let rows = Array.zeroCreate<int> Tile.Capacity

            { new IRowBlock with
                member _.Dispose() = ()

                member _.Fill(firstRow, tile) =
                    let response = tile.Response
                    let first = block * blockRows + firstRow

                    match used with
                    | Some used -> Array.blit used first rows 0 tile.Rows
                    | None -> Cells.Count(first, rows)

                    gather y rows response

                    if not (takesBinary && Slot.IsBinary(Span.op_Implicit response)) then
                        checkResponses family trials rows response

                    gather offset rows tile.Offset

                    for k in 0 .. tile.Offset.Length - 1 do
                        if not (Double.IsFinite offset[rows[k]]) then
                            refuseRow "offset" rows[k] offset[rows[k]] "an offset must be finite"

                    if not (x.CopyTo(ReadOnlySpan(rows, 0, tile.Rows), tile, names.Length - x.Columns)) then
                        refuseCell x names rows[.. tile.Rows - 1]

                    if extras.Intercept then
                        tile.Column(0).Fill 1.0

                    if trials.Length > 0 then
                        gather trials rows tile.Trials

                    gather weights rows tile.Weights
                    gather clusters rows tile.Clusters
            }

        let provenance =
            {
                Formula = null
                DataName = null
                ResponseName = "y"
                SuccessLevel = null
                DroppedRows = 0L
                Warnings = [||]
                Encoding = null
            }

        { new IRowSource with
            member _.Layout = layout
            member _.BlockRows = blocks
            member _.Open block = openBlock block
        }
        |> Models.ofRows family names provenance extras.Storage
