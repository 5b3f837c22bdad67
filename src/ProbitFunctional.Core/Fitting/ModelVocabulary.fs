/// Makes models, and evaluates their likelihood. For formulas, weights and other matrices, use Glm.
[<RequireQualifiedAccess>]
module ProbitFunctional.FSharp.Model

open System.Collections.Immutable
open MathNet.Numerics.LinearAlgebra
open ProbitFunctional
open ProbitFunctional.Kernels

/// A model of y on an intercept and the columns of x. Both are copied.
let create (family: Family) (x: float[,]) (y: float[]) : Model =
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

let private evaluate (kind: InformationKind) (model: Model) (coefficients: seq<float>) : Pass =
    let values = Models.checkCoefficients model "The list of coefficients" coefficients
    Likelihood.Evaluate(model.Design, Centring.toStored model.Design values, kind)

/// The log-likelihood at these coefficients.
let logLikelihood (model: Model) (coefficients: seq<float>) : float =
    (evaluate InformationKind.None model coefficients).LogLikelihood
    + model.Design.Totals.Constant

/// The gradient of the log-likelihood at these coefficients.
let score (model: Model) (coefficients: seq<float>) : ImmutableArray<float> =
    (evaluate InformationKind.None model coefficients).Score
    |> Centring.gradientToUser model.Design
    |> Vectors.freeze

/// The expected information at these coefficients, as a new matrix.
let information (model: Model) (coefficients: seq<float>) : Matrix<float> =
    let toUser = Array.map (Centring.gradientToUser model.Design)

    (evaluate InformationKind.Expected model coefficients).Information
    |> Vectors.rowsOf model.Design.Columns
    |> toUser
    |> Array.transpose
    |> toUser
    |> Double.DenseMatrix.OfRowArrays
    :> Matrix<float>
