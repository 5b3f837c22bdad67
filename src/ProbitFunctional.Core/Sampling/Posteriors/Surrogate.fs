namespace ProbitFunctional

open System
open MathNet.Numerics.LinearAlgebra

/// Which rows the scalable sampler evaluates exactly, and when it reads them all.
type internal SubsamplingLimits =
    {
        /// A row is heavy if a typical step would draw it more often than this.
        heavyDraws: float
        /// A row is heavy if its η has a posterior standard deviation over the first; or over the second, if that would
        /// make too many heavy. The skewness along a rare level is about its rows' standard deviation.
        heavyNorms: float * float
        /// A step that would draw over this share of the rows makes a full pass instead.
        fullPassShare: float
    }

/// A stand-in for a posterior that costs no pass: the prior and the heavy rows as they are, and the second-order
/// expansion of the light rows at the mode. The remainders say how far that can be from the truth.
[<NoEquality; NoComparison>]
type internal Surrogate =
    {
        laplace: LaplaceApproximation
        remainders: Remainders
        /// The log-likelihood's stand-in, less a constant.
        logLikelihood: float[] -> float
        /// Orthonormal whitened directions along which the posterior may be far from normal.
        skewed: float[][]
        /// The expected number of rows from which a step makes a full pass.
        fullPassRows: float
    }

module internal Surrogates =
    /// A row that is drawn costs some hundred times what it does in a pass.
    let standardLimits: SubsamplingLimits =
        {
            heavyDraws = 0.25
            heavyNorms = 0.25, 1.0
            fullPassShare = 1.0 / 16.0
        }

    /// Up to this share of the rows may be heavy by the stricter limit.
    [<Literal>]
    let private HeavyShare = 0.01

    /// A direction is skewed if more than this share of the information in it is not quadratic.
    [<Literal>]
    let private SkewedShare = 0.3

    let require (family: FamilyKernel) : unit =
        if not family.HasThirdDerivativeBound then
            let link =
                if isNull family.LinkName then
                    ""
                else
                    $" with the {family.LinkName} link"

            raise (
                BadInputException
                    $"The scalable sampler needs a bound on the third derivative of a row's log-likelihood, and the {family.Name} family has none{link}. Use the auto sampler."
            )

    /// M, for whitened points at these distances from the mode: a light row's change is at most its c times this.
    let boundFactor (growth: float) (from: float) (target: float) : float =
        from * from * from * exp (growth * from)
        + target * target * target * exp (growth * target)

    /// M at the typical distance, √(p + 1).
    let private typicalFactor (growth: float) (p: int) : float =
        boundFactor growth (sqrt (float p + 1.0)) (sqrt (float p + 1.0))

    /// The light rows that a typical step draws.
    let typicalRows (p: int) (remainders: Remainders) : float =
        remainders.Total * typicalFactor remainders.Growth p

    /// One pass over the rows, or two where events are so rare that most rows have a wide η.
    let survey (limits: SubsamplingLimits) (likelihood: LogLikelihood) (laplace: LaplaceApproximation) : Remainders =
        let p = laplace.centre.Length
        let axes = Array.init p (fun k -> Laplace.unwhiten laplace (Vectors.axis p k 1.0))

        let within (norm: float) =
            likelihood.Remainders(laplace.centre, axes, limits.heavyDraws / typicalFactor 0.0 p, norm)

        match within (fst limits.heavyNorms) with
        | strict when float strict.HeavyRows <= max 256.0 (HeavyShare * float likelihood.Rows) -> strict
        | _ -> within (snd limits.heavyNorms)

    /// The information that a root gives, in whitened coordinates.
    let private whitenInformation (laplace: LaplaceApproximation) (root: float[]) : Matrix<float> =
        let rows =
            Vectors.rowsOf laplace.centre.Length root
            |> Array.map (Triangular.solveTransposed laplace.root)
            |> Matrix.Build.DenseOfRowArrays

        rows.TransposeThisAndMultiply rows

    /// An orthonormal basis for the span of a projection, as near to the axes as can be. Rare levels have equal
    /// eigenvalues, so eigenvectors would mix them, where each has a tail of its own.
    [<TailCall>]
    let rec private alongAxes (count: int) (projection: Matrix<float>) (found: float[] list) : float[][] =
        if count = 0 then
            List.toArray found
        else
            let direction =
                projection.Column(projection.Diagonal().MaximumIndex()).Normalize 2.0

            alongAxes (count - 1) (projection - direction.OuterProduct direction) (direction.ToArray() :: found)

    let private skewedDirections (notQuadratic: Matrix<float>) : float[][] =
        if notQuadratic.FrobeniusNorm() <= SkewedShare then
            [||]
        else
            let eigen = notQuadratic.Evd Symmetricity.Symmetric

            let chosen =
                eigen.EigenValues.Real().Map(fun share -> if share > SkewedShare then 1.0 else 0.0)

            let basis = eigen.EigenVectors * Matrix.Build.DiagonalOfDiagonalVector chosen
            alongAxes (int (chosen.Sum())) (basis.TransposeAndMultiply basis) []

    let create
        (limits: SubsamplingLimits)
        (likelihood: LogLikelihood)
        (prior: Prior)
        (laplace: LaplaceApproximation)
        (remainders: Remainders)
        : Surrogate =
        // The mode is inexact and has the prior in it, so the score stays.
        let quadratic (expansion: Expansion) (change: float[]) =
            Vectors.dot expansion.score change
            - 0.5
              * Positions.squaredLength (Triangular.multiply expansion.informationRoot.Value change)

        let all = likelihood.Expand laplace.centre

        let heavy =
            likelihood.HeavyRows remainders
            |> Option.map (fun rows -> rows, rows.Expand laplace.centre)

        let logLikelihood (b: float[]) =
            let change = Vectors.subtract b laplace.centre

            match heavy with
            | Some(rows, own) -> quadratic all change - quadratic own change + (rows.At [| b |])[0]
            | None -> quadratic all change

        let notQuadratic =
            [
                match heavy with
                | Some(_, own) -> whitenInformation laplace own.informationRoot.Value
                | None -> ()

                if not prior.IsLogConcave then
                    Matrix.Build.DenseIdentity laplace.centre.Length
                    - whitenInformation laplace all.informationRoot.Value
            ]

        {
            laplace = laplace
            remainders = remainders
            logLikelihood = logLikelihood
            skewed =
                if notQuadratic.IsEmpty then
                    [||]
                else
                    skewedDirections (List.reduce (+) notQuadratic)
            fullPassRows = limits.fullPassShare * float likelihood.Rows
        }
