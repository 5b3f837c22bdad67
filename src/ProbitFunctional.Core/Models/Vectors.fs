/// Vectors with one entry for each coefficient. No function changes its arguments.
module internal ProbitFunctional.Vectors

open System
open System.Collections.Immutable
open System.Runtime.InteropServices
open ProbitFunctional.Kernels

/// Array.init, compiled for floats where it is used.
let inline init (length: int) ([<InlineIfLambda>] entry: int -> float) : float[] =
    let values = GC.AllocateUninitializedArray<float> length

    for j in 0 .. length - 1 do
        values[j] <- entry j

    values

/// The largest of some numbers that are not negative; NaN if one is.
let inline largest (length: int) ([<InlineIfLambda>] entry: int -> float) : float =
    let mutable most = 0.0

    for j in 0 .. length - 1 do
        most <- Math.Max(most, entry j)

    most

let inline total (length: int) ([<InlineIfLambda>] entry: int -> float) : float =
    let mutable sum = 0.0

    for j in 0 .. length - 1 do
        sum <- sum + entry j

    sum

let dot (a: float[]) (b: float[]) : float =
    Dense.Dot(ReadOnlySpan a, ReadOnlySpan b)

let norm (a: float[]) : float = sqrt (dot a a)

let scale (factor: float) (a: float[]) : float[] = init a.Length (fun j -> factor * a[j])

/// a + factor × b.
let addScaled (factor: float) (b: float[]) (a: float[]) : float[] =
    init a.Length (fun j -> a[j] + factor * b[j])

let subtract (a: float[]) (b: float[]) : float[] = addScaled -1.0 b a

/// The value in one coordinate, and zero in the others.
let axis (length: int) (index: int) (value: float) : float[] =
    init length (fun j -> if j = index then value else 0.0)

let isFinite (a: float[]) : bool =
    Double.IsFinite(largest a.Length (fun j -> abs a[j]))

/// Σ factors[k] × vectors[k], as a vector of this length.
let combine (length: int) (factors: float[]) (vectors: float[][]) : float[] =
    let sum = Array.zeroCreate<float> length

    for k in 0 .. factors.Length - 1 do
        if factors[k] <> 0.0 then
            Dense.AddScaled(factors[k], ReadOnlySpan vectors[k], Span sum)

    sum

/// The length of each column of a matrix that is given by its rows. No square overflows or underflows.
let columnNorms (columns: int) (rows: float[][]) : float[] =
    let sizes = Array.zeroCreate<float> columns
    let squares = Array.zeroCreate<float> columns

    for row in rows do
        for j in 0 .. columns - 1 do
            sizes[j] <- Math.Max(sizes[j], abs row[j])

    for row in rows do
        for j in 0 .. columns - 1 do
            if row[j] <> 0.0 then
                let share = row[j] / sizes[j]
                squares[j] <- squares[j] + share * share

    init columns (fun j -> sizes[j] * sqrt squares[j])

/// The rows of a square matrix that is stored as one array.
let rowsOf (size: int) (matrix: float[]) : float[][] =
    Array.init size (fun j -> Array.sub matrix (j * size) size)

/// Av, for a square matrix that is stored as one array.
let times (matrix: float[]) (v: float[]) : float[] =
    init v.Length (fun j -> Dense.Dot(ReadOnlySpan v, ReadOnlySpan(matrix, j * v.Length, v.Length)))

/// A + Σ factor × vv′, for such a matrix.
let addSquares (terms: (float * float[])[]) (matrix: float[]) : float[] =
    let sum = Array.copy matrix

    for factor, v in terms do
        for j in 0 .. v.Length - 1 do
            Dense.AddScaled(factor * v[j], ReadOnlySpan v, Span(sum, j * v.Length, v.Length))

    sum

/// TAT′ for a symmetric A, as one array; both are given by their rows.
let congruence (transform: float[][]) (matrix: float[][]) : float[] =
    let half = transform |> Array.map (fun row -> combine matrix.Length row matrix)
    init (half.Length * half.Length) (fun at -> dot half[at / half.Length] transform[at % half.Length])

/// Wraps an array that nobody will write to again.
let freeze (values: 'T[]) : ImmutableArray<'T> =
    ImmutableCollectionsMarshal.AsImmutableArray values
