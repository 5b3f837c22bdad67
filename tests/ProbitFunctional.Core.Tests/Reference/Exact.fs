/// Rank, separation and Newton's step for small whole-number designs, in exact arithmetic.
module ProbitFunctional.Tests.Reference.Exact

open System

let private without index (items: 'T[]) = Array.removeAt index items

let rec private determinant (matrix: bigint[][]) =
    if matrix.Length = 0 then
        1I
    else
        matrix[0]
        |> Array.mapi (fun j value -> if value.IsZero then 0I else value * cofactor j matrix[1..])
        |> Array.sum

and private cofactor column (rows: bigint[][]) =
    (if column % 2 = 0 then 1I else -1I)
    * determinant (Array.map (without column) rows)

let private dot (a: bigint[]) (b: bigint[]) =
    Array.fold2 (fun sum x y -> sum + x * y) 0I a b

let rec private choices count items =
    match count, items with
    | 0, _ -> Seq.singleton []
    | _, [] -> Seq.empty
    | _, first :: rest ->
        seq {
            for more in choices (count - 1) rest -> first :: more
            yield! choices count rest
        }

/// The columns that the earlier ones do not span.
let independentColumns (rows: bigint[][]) =
    let columns = Array.transpose rows

    let keep kept j =
        let trial = Array.append kept [| j |]

        let gram =
            trial
            |> Array.map (fun a -> trial |> Array.map (fun b -> dot columns[a] columns[b]))

        if (determinant gram).IsZero then kept else trial

    Array.fold keep [||] [| 0 .. columns.Length - 1 |]

/// Whether some d ≠ 0 has side × x·d ≥ 0 in each row, and x·d = 0 where the side is 0. With full rank those d form a
/// pointed cone, so it is enough to try each line on which p − 1 rows are zero.
let isSeparated (rows: bigint[][]) (sides: int[]) =
    let p = rows[0].Length

    let fits (d: bigint[]) =
        Array.forall2 (fun row side -> (dot row d).IsZero || (dot row d).Sign = side) rows sides

    choices (p - 1) (rows |> Array.distinct |> List.ofArray)
    |> Seq.map (fun zeros -> Array.init p (fun j -> cofactor j (Array.ofList zeros)))
    |> Seq.exists (fun d ->
        d |> Array.exists (fun value -> not value.IsZero)
        && (fits d || fits (Array.map (~-) d)))

/// Every finite double is a whole multiple of 2⁻¹⁰⁷⁴.
let private whole (value: float) =
    if value = 0.0 then
        0I
    else
        (bigint (Math.ScaleB(value, 60 - Math.ILogB value)) <<< (Math.ILogB value + 1074))
        >>> 60

let private ratio (a: bigint) (b: bigint) =
    let shift = 64 + int (b.GetBitLength() - a.GetBitLength())
    Math.ScaleB(float ((a <<< shift) / b), -shift)

/// Newton's step, and the variances of some combinations of the coefficients, by Cramer's rule. No rounding enters
/// but that of the rows' slopes and weights, so it holds however flat the likelihood is.
let newton (rows: bigint[][]) (slopes: float[]) (weights: float[]) (combinations: bigint[][]) =
    let columns, weights = Array.transpose rows, Array.map whole weights
    let score = columns |> Array.map (dot (Array.map whole slopes))

    let information =
        columns
        |> Array.map (fun a -> columns |> Array.map (dot (Array.map2 (*) a weights)))

    let divisor = determinant information

    let solve (v: bigint[]) =
        Array.init v.Length (fun j -> determinant (Array.updateAt j v information))

    let step = solve score

    step |> Array.map (fun value -> ratio value divisor),
    combinations |> Array.map (fun a -> ratio (dot a (solve a) <<< 1074) divisor)
