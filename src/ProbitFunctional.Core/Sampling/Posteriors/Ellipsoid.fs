namespace ProbitFunctional

open System
open ProbitFunctional.Kernels

/// A centre and a precision R′R, for an upper triangle R, in the user's units. Keeping the root and never the matrix
/// is what makes timestamps, tiny values and aliased columns safe.
[<NoEquality; NoComparison>]
type internal Ellipsoid =
    {
        centre: float[]
        root: float[]
        /// Each coefficient's standard deviation, which takes O(p³) to find.
        sds: Lazy<float[]>
    }

module internal Ellipsoids =
    /// Cholesky's root has about seven good digits where this share of a column is left after the earlier ones.
    [<Literal>]
    let private LeastShare = 1e-9

    /// The root of the observed information, which may be singular. A QR pass over the rows gives it where the
    /// information itself has lost too many digits.
    let ofLikelihood (design: Design) (b: float[]) (information: float[]) : float[] =
        let p = b.Length

        let rows =
            match Cholesky.TryFactor(information, p, LeastShare) with
            | null ->
                let factor =
                    LeastSquares.FactorInformation(design, Centring.toStored design b, InformationKind.Observed)

                Array.init p (fun i -> Array.sub factor (i * (p + 1)) p)
            | lower -> Array.init p (fun i -> Vectors.init p (fun j -> lower[j, i]))

        Array.collect (Centring.gradientToUser design) rows

    let private length (values: float seq) : float =
        Seq.fold (fun total value -> Double.Hypot(total, value)) 0.0 values

    /// Each coefficient's standard deviation with the others held fixed.
    let conditionalSds (p: int) (root: float[]) : float[] =
        Array.init p (fun j -> 1.0 / length (Seq.init (j + 1) (fun i -> root[i * p + j])))

    /// The row of R⁻¹ that gives a coefficient from the standard coordinates. Its length is that coefficient's
    /// standard deviation.
    let private loadings (p: int) (root: float[]) (j: int) : float[] =
        Triangles.SolveTransposed(root, Positions.axis p j 1.0)

    let create (centre: float[]) (root: float[]) : Ellipsoid =
        {
            centre = centre
            root = root
            sds = lazy Array.init centre.Length (loadings centre.Length root >> length)
        }

    /// The unit direction, in the standard coordinates, in which a coefficient grows fastest.
    let profile (p: int) (root: float[]) (j: int) : float[] =
        let row = loadings p root j
        let size = length row
        row |> Array.map (fun value -> value / size)

    /// From standard coordinates, in which the ellipsoid is the unit sphere, to a change of the coefficients.
    let stretch (shape: Ellipsoid) (z: float[]) : float[] = Triangles.Solve(shape.root, z)

    let standardise (shape: Ellipsoid) (b: float[]) : float[] =
        Triangles.Multiply(shape.root, Positions.along b -1.0 shape.centre)
