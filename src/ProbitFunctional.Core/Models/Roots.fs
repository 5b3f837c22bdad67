/// A covariance as a root F, with covariance = F′F. A large category's own rows have one entry each, and stay so.
module internal ProbitFunctional.Roots

let ofRows (rows: float[][]) : MatrixRoot = MatrixRoot(rows, [||])

let scale (factor: float) (root: MatrixRoot) : MatrixRoot =
    if factor = 1.0 then
        root
    else
        MatrixRoot(Array.map (Vectors.scale factor) root.Rows, Vectors.scale factor root.Diagonal)

/// The square roots of the covariance's diagonal.
let norms (size: int) (root: MatrixRoot) : float[] =
    Vectors.columnNorms
        size
        (if root.Diagonal.Length = 0 then
             root.Rows
         else
             Array.append root.Rows [| root.Diagonal |])

/// F′G v, for two roots of one shape.
let product (left: MatrixRoot) (right: MatrixRoot) (v: float[]) : float[] =
    let sum =
        Vectors.combine left.Rows[0].Length (Array.map (Vectors.dot v) right.Rows) left.Rows

    for j in 0 .. left.Diagonal.Length - 1 do
        sum[j] <- sum[j] + left.Diagonal[j] * right.Diagonal[j] * v[j]

    sum
