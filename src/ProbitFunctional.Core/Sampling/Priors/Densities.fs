namespace ProbitFunctional

open System
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra

/// The derivatives of a prior's log density.
[<NoEquality; NoComparison>]
type internal Derivatives =
    {
        gradient: float[] -> float[]
        /// Rows whose outer products add up to the curvature, or to a positive stand-in for it.
        curvatureRows: float[] -> float[] seq
    }

/// A prior's mathematics, in the user's units.
[<NoEquality; NoComparison>]
type internal Density =
    {
        logDensity: float[] -> float
        /// None for a user's own density, which is differentiated numerically.
        derivatives: Derivatives option
        /// Draws so many coefficients, where that can be done.
        draw: (int -> Variates -> float[]) option
    }

module internal Densities =
    let flat: Density =
        {
            logDensity = fun _ -> 0.0
            derivatives =
                Some
                    {
                        gradient = fun b -> Array.zeroCreate b.Length
                        curvatureRows = fun _ -> Seq.empty
                    }
            draw = None
        }

    /// Independent, with one mean and standard deviation for all coefficients, or one each.
    let normal (means: float[]) (sds: float[]) : Density =
        let constants = sds |> Array.map (fun sd -> log sd + Constants.LogSqrt2Pi)

        let inline standard (b: float[]) j =
            (b[j] - Positions.each means j) / Positions.each sds j

        let logDensity (b: float[]) =
            let mutable total = 0.0

            for j in 0 .. b.Length - 1 do
                let z = standard b j
                total <- total - 0.5 * z * z - Positions.each constants j

            total

        {
            logDensity = logDensity
            derivatives =
                Some
                    {
                        gradient = fun b -> Vectors.init b.Length (fun j -> -(standard b j) / Positions.each sds j)
                        curvatureRows =
                            fun b -> Seq.init b.Length (fun j -> Vectors.axis b.Length j (1.0 / Positions.each sds j))
                    }
            draw =
                Some(fun count variates ->
                    variates.Normals count
                    |> Array.mapi (fun j z -> Positions.each means j + Positions.each sds j * z))
        }

    /// As `normal`, but an intercept's or a cutpoint's mean and deviation hold where the columns are at their centres.
    /// The change of variables has a Jacobian of 1.
    let centredNormal (centres: (int * float[])[]) (means: float[]) (sds: float[]) : Density =
        let independent = normal means sds
        let own = independent.derivatives.Value

        let shift sign (b: float[]) =
            let moved = Array.copy b

            for i, multiples in centres do
                for j in 0 .. b.Length - 1 do
                    moved[i] <- moved[i] + sign * multiples[j] * b[j]

            moved

        let pullBack (gradient: float[]) =
            centres
            |> Array.fold (fun total (i, multiples) -> Positions.along total gradient[i] multiples) gradient

        {
            logDensity = shift 1.0 >> independent.logDensity
            derivatives =
                Some
                    {
                        gradient = shift 1.0 >> own.gradient >> pullBack
                        curvatureRows = own.curvatureRows >> Seq.map pullBack
                    }
            draw = Some(fun count variates -> independent.draw.Value count variates |> shift -1.0)
        }

    /// With the covariance LL′, for a lower triangle L.
    let multivariateNormal (means: float[]) (lower: Matrix<float>) : Density =
        let upper = lower.Transpose().ToRowMajorArray()
        let count = means.Length

        let constant =
            lower.Diagonal() |> Seq.sumBy (fun pivot -> log pivot + Constants.LogSqrt2Pi)

        let standard b =
            Triangular.solveTransposed upper (Positions.along b -1.0 means)

        {
            logDensity = fun b -> -0.5 * Positions.squaredLength (standard b) - constant
            derivatives =
                Some
                    {
                        gradient = fun b -> Triangular.solve upper (standard b) |> Array.map (~-)
                        curvatureRows =
                            fun _ -> Seq.init count (fun j -> Triangular.solve upper (Vectors.axis count j 1.0))
                    }
            draw =
                Some(fun _ variates ->
                    Positions.along means 1.0 (lower.Multiply(Vector.Build.Dense(variates.Normals count)).ToArray()))
        }

    let studentT (df: float) (mean: float) (scale: float) : Density =
        let constant = Distributions.StudentT.PDFLn(0.0, scale, df, 0.0)
        let standard value = (value - mean) / scale

        // The gradient over the distance from the mean. Unlike the second derivative, it is positive in the tails.
        let weight z = (df + 1.0) / (df + z * z)

        let logTerm value =
            let z = standard value
            constant - 0.5 * (df + 1.0) * SpecialFunctions.Log1p(z * z / df)

        {
            logDensity = Array.sumBy logTerm
            derivatives =
                Some
                    {
                        gradient = Array.map (fun value -> -(weight (standard value)) * standard value / scale)
                        curvatureRows =
                            fun b ->
                                Seq.init b.Length (fun j ->
                                    Vectors.axis b.Length j (sqrt (weight (standard b[j])) / scale))
                    }
            draw =
                Some(fun count variates ->
                    variates.Normals count
                    |> Array.map (fun z -> mean + scale * z * sqrt (df / variates.ChiSquared df)))
        }

    /// The density of all but the last parameter, with an independent normal one for the last.
    let withLast (mean: float) (sd: float) (first: Density) : Density =
        let last = normal [| mean |] [| sd |]
        let own = last.derivatives.Value
        let split (b: float[]) = b[.. b.Length - 2], b[b.Length - 1 ..]

        let derivatives (known: Derivatives) =
            {
                gradient =
                    split
                    >> fun (front, back) -> Array.append (known.gradient front) (own.gradient back)
                curvatureRows =
                    fun b ->
                        known.curvatureRows (fst (split b))
                        |> Seq.map (fun row -> Array.append row [| 0.0 |])
                        |> Seq.append [ Vectors.axis b.Length (b.Length - 1) (1.0 / sd) ]
            }

        {
            logDensity = split >> fun (front, back) -> first.logDensity front + last.logDensity back
            derivatives = Option.map derivatives first.derivatives
            draw = None
        }
