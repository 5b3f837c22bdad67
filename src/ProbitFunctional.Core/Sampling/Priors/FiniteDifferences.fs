/// Derivatives of a user's own log density, which may have kinks and bounds. They only guide proposals, so an error
/// in them costs speed and never biases the draws.
module internal ProbitFunctional.FiniteDifferences

open System
open MathNet.Numerics.LinearAlgebra

/// As a share of a standard deviation: about the cube root of the machine's precision.
[<Literal>]
let private GradientStep = 1e-5

/// Central differences, or one-sided ones beside a bound.
let gradient (logDensity: float[] -> float) (sds: float[]) (b: float[]) : float[] =
    let here = lazy logDensity b

    Vectors.init b.Length (fun j ->
        let step = GradientStep * sds[j]

        let at sign =
            logDensity (Array.updateAt j (b[j] + sign * step) b)

        let up, down = at 1.0, at -1.0

        match Double.IsFinite up, Double.IsFinite down with
        | true, true -> (up - down) / (2.0 * step)
        | true, false -> (up - here.Value) / step
        | false, true -> (here.Value - down) / step
        | false, false -> 0.0)

/// How far one coefficient can move between the bounds on its two sides, within a factor of 2; infinite if either
/// lies beyond its standard deviation.
let supportWidth (logDensity: float[] -> float) (sd: float) (b: float[]) (j: int) : float =
    let side (sign: float) =
        let isInside halvings =
            Double.IsFinite(logDensity (Array.updateAt j (b[j] + Math.ScaleB(sign * sd, -halvings)) b))

        match Seq.tryFind isInside (seq { 0..40 }) with
        | Some 0 -> infinity
        | found -> Math.ScaleB(sd, -(defaultArg found 40))

    side 1.0 + side -1.0

/// Minus the second differences over one standard deviation of the present root: wide enough to feel a kink. One that
/// crosses a bound counts as zero.
let private curvature (logDensity: float[] -> float) (root: float[]) (b: float[]) : Matrix<float> =
    let p = b.Length
    let here = logDensity b
    let axes = Array.init p (fun k -> Triangular.solve root (Vectors.axis p k 1.0))

    let sides direction =
        [ for sign in [ 1.0; -1.0 ] -> logDensity (Positions.along b sign direction) ]

    let secondDifference direction = 2.0 * here - List.sum (sides direction)
    let own = axes |> Array.map secondDifference

    let orZero value =
        if Double.IsFinite value then value else 0.0

    let lower =
        Matrix.Build.Dense(
            p,
            p,
            fun i k ->
                if k < i then
                    orZero ((secondDifference (Positions.along axes[i] 1.0 axes[k]) - own[i] - own[k]) / 2.0)
                elif k > i then
                    0.0
                else
                    orZero own[i]
        )

    lower + lower.StrictlyLowerTriangle().Transpose()

/// Rows whose outer products give the curvature's positive part, and a hundredth of the present precision, so that a
/// direction that nothing bounds yet widens tenfold and no more.
let curvatureRows (logDensity: float[] -> float) (root: float[]) (b: float[]) : float[] seq =
    let p = b.Length
    let eigen = (curvature logDensity root b).Evd Symmetricity.Symmetric

    let rows =
        eigen.EigenVectors.TransposeThisAndMultiply(Matrix.Build.DenseOfRowMajor(p, p, root))

    Seq.init p (fun k -> rows.Row(k).Multiply(sqrt (max eigen.EigenValues[k].Real 0.0 + 0.01)).ToArray())
