namespace ProbitFunctional

open System

/// A normal distribution at a mode, whose precision R′R is the curvature there, in the user's units. Keeping the upper
/// triangle R and never the matrix is what makes timestamps, tiny values and aliased columns safe.
[<NoEquality; NoComparison>]
type internal LaplaceApproximation =
    {
        centre: float[]
        root: float[]
        /// Each coefficient's standard deviation, which takes O(p³) to find.
        sds: Lazy<float[]>
    }

module internal Laplace =
    let private length (values: float seq) : float =
        Seq.fold (fun total value -> Double.Hypot(total, value)) 0.0 values

    /// Each coefficient's standard deviation with the others held fixed.
    let conditionalSds (p: int) (root: float[]) : float[] =
        Array.init p (fun j -> 1.0 / length (Seq.init (j + 1) (fun i -> root[i * p + j])))

    /// The row of R⁻¹ that gives a coefficient from the whitened coordinates. Its length is that coefficient's
    /// standard deviation.
    let private loadings (p: int) (root: float[]) (j: int) : float[] =
        Triangular.solveTransposed root (Vectors.axis p j 1.0)

    let create (centre: float[]) (root: float[]) : LaplaceApproximation =
        {
            centre = centre
            root = root
            sds = lazy Array.init centre.Length (loadings centre.Length root >> length)
        }

    /// The unit direction, in the whitened coordinates, in which a coefficient grows fastest.
    let steepestDirection (p: int) (root: float[]) (j: int) : float[] =
        let row = loadings p root j
        let size = length row
        row |> Array.map (fun value -> value / size)

    /// The log of the determinant of R.
    let logRootDeterminant (laplace: LaplaceApproximation) : float =
        let p = laplace.centre.Length
        Vectors.total p (fun j -> log (abs laplace.root[j * p + j]))

    /// How the mean of every coefficient moves when one grows by 1: its column of the covariance, over its variance.
    let regression (laplace: LaplaceApproximation) (j: int) : float[] =
        let direction =
            Triangular.solve laplace.root (steepestDirection laplace.centre.Length laplace.root j)

        Vectors.scale (1.0 / direction[j]) direction

    /// From whitened coordinates, in which the distribution is standard normal, to a change of the coefficients.
    let unwhiten (laplace: LaplaceApproximation) (z: float[]) : float[] = Triangular.solve laplace.root z

    let whiten (laplace: LaplaceApproximation) (b: float[]) : float[] =
        Triangular.multiply laplace.root (Positions.along b -1.0 laplace.centre)
