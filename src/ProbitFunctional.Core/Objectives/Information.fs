namespace ProbitFunctional

/// Minus an objective's second derivatives, or a matrix that stands in for them. It knows how to solve, so a step
/// needs to know nothing of its structure, or of constraints.
[<NoEquality; NoComparison>]
type internal Information =
    {
        /// The matrix as it was summed, square or packed; empty if there is none.
        Entries: float[]
        /// The steps, each with the fall of the score along it, that have corrected the entries since; the last first.
        Secants: (float[] * float[]) list
        /// The whole as a square array.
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
            Secants = []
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

    /// The update of Broyden, Fletcher, Goldfarb and Shanno, after which the information times the step is the fall of
    /// the score. It solves through the old one, so it needs no new factor and keeps any constraint that the step does.
    let withSecant (step: float[]) (fall: float[]) (old: Information) : Information =
        let curvature = Vectors.dot step fall

        let matrix =
            lazy
                (let predicted = Vectors.times old.Matrix.Value step

                 old.Matrix.Value
                 |> Vectors.addSquares [| 1.0 / curvature, fall; -1.0 / Vectors.dot step predicted, predicted |])

        let solve (score: float[]) =
            let share = Vectors.dot step score / curvature

            old.Solve(Vectors.addScaled -share fall score)
            |> Option.map (fun rest -> Vectors.addScaled (share - Vectors.dot fall rest / curvature) step rest)
            |> Option.filter Vectors.isFinite

        { old with
            Secants = (step, fall) :: old.Secants
            Matrix = matrix
            Factor = lazy (tryOfMatrix 1e-13 step.Length matrix.Value |> Option.bind _.Factor.Value)
            Solve = solve
        }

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
