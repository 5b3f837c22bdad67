/// An upper triangle R, kept as p rows of p entries, for which R′R is a precision matrix.
module internal ProbitFunctional.Triangular

/// Rx.
let multiply (r: float[]) (x: float[]) : float[] = Triangles.Multiply(r, x)

/// R⁻¹z.
let solve (r: float[]) (z: float[]) : float[] = Triangles.Solve(r, false, z)

/// R′⁻¹g.
let solveTransposed (r: float[]) (g: float[]) : float[] = Triangles.SolveTransposed(r, false, g)

/// The triangle whose precision is R′R plus each row's outer product.
let update (r: float[]) (rows: float[] seq) : float[] = Triangles.Stack(r, rows)
