/// Makes models, and evaluates their likelihood. For formulas, weights and other matrices, use Glm.
[<RequireQualifiedAccess>]
module ProbitFunctional.FSharp.Model

open System.Collections.Immutable
open MathNet.Numerics.LinearAlgebra
open ProbitFunctional

/// A model of y on an intercept and the columns of x. Both are copied.
let create (family: Family) (x: float[,]) (y: float[]) : Model =
    Arrays.model (ResponseFamily.Of family) (Cells.Of x) y Arrays.plain

/// The same, for a family with a setting or one of your own.
let createWith (family: ResponseFamily) (x: float[,]) (y: float[]) : Model =
    Arrays.model family (Cells.Of x) y Arrays.plain

/// A probit model of y, which is 0 or 1, on an intercept and the columns of x.
let probit (x: float[,]) (y: float[]) : Model = create Family.Probit x y

/// A logit model of y, which is 0 or 1, on an intercept and the columns of x.
let logit (x: float[,]) (y: float[]) : Model = create Family.Logit x y

/// A complementary log-log model of y, which is 0 or 1, on an intercept and the columns of x.
let cloglog (x: float[,]) (y: float[]) : Model = create Family.CLogLog x y

/// A Poisson model of the counts y on an intercept and the columns of x.
let poisson (x: float[,]) (y: float[]) : Model = create Family.Poisson x y

/// The same rows, with passes that use at most so many threads. No result depends on it.
let withThreads (threads: int) (model: Model) : Model = Models.withThreads threads model

let private stored (model: Model) (coefficients: seq<float>) : float[] =
    Models.checkCoefficients model "The list of coefficients" coefficients
    |> Centring.toStored model.Design

/// The log-likelihood at these coefficients, and at the dispersion's own maximum if the family has one. For a family
/// with no likelihood it is minus half the deviance.
let logLikelihood (model: Model) (coefficients: seq<float>) : float =
    let sums =
        Rows.likelihood model.Design InformationKind.None (stored model coefficients)

    let struct (value, _) = Likelihoods.reported model.Design sums.LogLikelihood
    value

/// The gradient of the log-likelihood at these coefficients.
let score (model: Model) (coefficients: seq<float>) : ImmutableArray<float> =
    let position = stored model coefficients
    let sums = Rows.likelihood model.Design InformationKind.None position
    let struct (_, derivative) = Likelihoods.reported model.Design sums.LogLikelihood

    Vectors.scale derivative sums.Score
    |> Centring.gradientToUser model.Design position
    |> Vectors.freeze

/// The expected information at these coefficients, as a new matrix. For θ it is the observed one.
let information (model: Model) (coefficients: seq<float>) : Matrix<float> =
    let position = stored model coefficients
    let sums = Rows.likelihood model.Design InformationKind.Expected position
    let struct (_, derivative) = Likelihoods.reported model.Design sums.LogLikelihood
    let toUser = Array.map (Centring.gradientToUser model.Design position)

    Vectors.scale derivative sums.Information
    |> Vectors.rowsOf position.Length
    |> toUser
    |> Array.transpose
    |> toUser
    |> Double.DenseMatrix.OfRowArrays
    :> Matrix<float>
