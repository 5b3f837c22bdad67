namespace ProbitFunctional

/// Minus an objective's second derivatives, or a matrix that stands in for them. It knows how to solve, so a step
/// needs to know nothing of its structure, or of constraints.
[<NoEquality; NoComparison>]
type internal Information =
    {
        /// The matrix as it was summed, square or packed; empty if there is none.
        Entries: float[]
        /// The same as a square array.
        Matrix: Lazy<float[]>
        /// None if the matrix is not positive definite.
        Factor: Lazy<Factorisation option>
        /// Information⁻¹ × score.
        Solve: float[] -> float[] option
    }

module internal Informations =
    let ofFactor (matrix: float[]) (factor: Lazy<Factorisation option>) : Information =
        {
            Entries = matrix
            Matrix = Lazy<float[]> matrix
            Factor = factor
            Solve =
                fun score ->
                    factor.Value
                    |> Option.map (fun factor -> factor.Solve score)
                    |> Option.filter Vectors.isFinite
        }

    let none: Information =
        ofFactor [||] (Lazy<Factorisation option>(Option<Factorisation>.None))

    /// None unless each squared pivot is above this share of its entry on the diagonal.
    let tryOfMatrix (leastPivot: float) (size: int) (matrix: float[]) : Information option =
        match Cholesky.TryFactor(matrix, size, leastPivot) with
        | null -> None
        | factor -> Some(ofFactor matrix (Lazy<Factorisation option>(Some(factor :> Factorisation))))

    /// F, with F′F = information⁻¹.
    let tryInverseRoot (information: Information) : MatrixRoot option =
        information.Factor.Value |> Option.map (fun factor -> factor.RootOfInverse())

    /// For the normals A, the function from a change c of Aβ to the shortest step that makes it: I⁻¹A′ (AI⁻¹A′)⁻¹ c.
    let tryShortestStep (normals: float[][]) (information: Information) : (float[] -> float[]) option =
        let solved = Array.choose information.Solve normals
        let k = normals.Length

        if solved.Length < k then
            None
        else
            Cholesky.TryFactor(Vectors.init (k * k) (fun at -> Vectors.dot normals[at / k] solved[at % k]), k, 1e-15)
            |> Option.ofObj
            |> Option.map (fun factor change -> Vectors.combine normals[0].Length (factor.Solve change) solved)

    /// The same information, whose steps leave the products with these normals as they are.
    let holding (normals: float[][]) (information: Information) : Information =
        let shortest = lazy (tryShortestStep normals information)

        // The second round removes what the first one's rounding left.
        let project (back: float[] -> float[]) (step: float[]) =
            Vectors.subtract step (back (Array.map (Vectors.dot step) normals))

        { information with
            Solve =
                fun score ->
                    Option.map2 (fun back -> project back >> project back) shortest.Value (information.Solve score)
        }
