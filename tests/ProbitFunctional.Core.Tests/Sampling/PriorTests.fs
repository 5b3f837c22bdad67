module ProbitFunctional.Tests.Sampling.PriorTests

open System
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Statistics
open Xunit
open ProbitFunctional
open ProbitFunctional.FSharp
open ProbitFunctional.Tests.Sampling.Examples

let private model = skewed.Model

let private matrix (rows: float list list) =
    Matrix<float>.Build.DenseOfArray(array2D rows)

/// Each prior with its log density at (a, b), written out.
let private priors: Map<string, Prior * (float -> float -> float)> =
    let bivariate a b =
        // b given a, for variances of 4 and 1 and a correlation of 0.6.
        Normal.PDFLn(1.0, 2.0, a) + Normal.PDFLn(-1.0 + 0.3 * (a - 1.0), 0.8, b)

    let weak a b =
        Normal.PDFLn(0.0, 5.0, a + b * doses.Mean())
        + Normal.PDFLn(0.0, 2.5 / doses.PopulationStandardDeviation(), b)

    Map
        [
            "flat", (Prior.flat, fun _ _ -> 0.0)
            "normal", (Prior.normal 0.5 2.0, fun a b -> Normal.PDFLn(0.5, 2.0, a) + Normal.PDFLn(0.5, 2.0, b))
            "normals",
            (Prior.normals [ 1.0; -1.0 ] [ 2.0; 0.5 ], fun a b -> Normal.PDFLn(1.0, 2.0, a) + Normal.PDFLn(-1.0, 0.5, b))
            "multivariate", (Prior.multivariateNormal [ 1.0; -1.0 ] (matrix [ [ 4.0; 1.2 ]; [ 1.2; 1.0 ] ]), bivariate)
            "Cauchy", (Prior.studentT 1.0 0.5 2.0, fun a b -> Cauchy.PDFLn(0.5, 2.0, a) + Cauchy.PDFLn(0.5, 2.0, b))
            "weakly informative", (Prior.weaklyInformative model, weak)
            "custom", (Prior.custom (fun b -> -(b[0] ** 4.0) - cosh b[1]), fun a b -> -(a ** 4.0) - cosh b)
        ]

let priorNames () =
    priors.Keys |> Seq.map (fun name -> [| name :> obj |])

[<Theory; MemberData(nameof priorNames)>]
let ``the log posterior is the log-likelihood plus the prior's log density`` (name: string) =
    let prior, expected = priors[name]

    for a, b in [ 0.0, 0.0; -1.3, 0.4; 2.0, 7.0 ] do
        let actual = (Posterior.withPrior prior model).LogDensity [ a; b ]
        Assert.Equal(Model.logLikelihood model [ a; b ] + expected a b, actual, 1e-10)

[<Theory; MemberData(nameof priorNames)>]
let ``the density falls in every direction from the mode`` (name: string) =
    let posterior = Posterior.withPrior (fst priors[name]) model
    let mode = posterior.Mode

    for angle in 0.0..0.5..6.0 do
        let near = [ mode[0] + 1e-4 * cos angle; mode[1] + 1e-4 * sin angle ]
        Assert.True(posterior.LogDensity near < posterior.LogDensity mode)

[<Fact>]
let ``the weakly informative prior does not depend on a column's unit or origin`` () =
    let slopeAtMode (values: float[]) =
        let model = Model.probit (column values) deaths
        (Posterior.withPrior (Prior.weaklyInformative model) model).Mode[1]

    Assert.Equal(slopeAtMode doses, 1e4 * slopeAtMode (doses |> Array.map (fun dose -> 1.7e9 + 1e4 * dose)), 1e-5)

[<Fact>]
let ``the weakly informative prior prints each coefficient's distribution`` () =
    let model =
        Model.logit (array2D [ [ 1.0; 0.0 ]; [ 1.0; 0.0 ]; [ 5.0; 0.0 ]; [ 5.0; 1.0 ] ]) [| 0.0; 1.0; 0.0; 1.0 |]

    Assert.Equal(
        "weakly informative: (Intercept) at the columns' means ~ normal(0, 5); x1 ~ normal(0, 1.25); x2 ~ normal(0, 5)",
        (Prior.weaklyInformative model).ToString()
    )

[<Fact>]
let ``a prior for another number of coefficients is refused, with their names`` () =
    let error =
        Assert.Throws<BadInputException>(fun () -> Posterior.withPrior (Prior.normals [ 0.0 ] [ 1.0 ]) model |> ignore)

    Assert.Contains("the model has 2: (Intercept) and x1", error.Message)

[<Theory; InlineData(2.0, 2.0); InlineData(0.5, 0.1); InlineData(Double.NaN, Double.NaN)>]
let ``a covariance that is not symmetric and positive definite is refused`` (upper: float) (lower: float) =
    Assert.Throws<BadInputException>(fun () ->
        Prior.multivariateNormal [ 0.0; 0.0 ] (matrix [ [ 1.0; upper ]; [ lower; 1.0 ] ])
        |> ignore)

[<Theory; InlineData(0.0, 0.0); InlineData(0.0, Double.PositiveInfinity); InlineData(Double.NaN, 1.0)>]
let ``a mean or deviation out of range is refused`` (mean: float) (sd: float) =
    Assert.Throws<ArgumentOutOfRangeException>(fun () -> Prior.normal mean sd |> ignore)

[<Fact>]
let ``a custom prior whose support is hard to find asks for a start, and works with one`` () =
    let density (b: Collections.Immutable.ImmutableArray<float>) =
        if abs (b[1] - 3.0) < 1e-7 then 0.0 else -infinity

    let error =
        Assert.Throws<BadInputException>(fun () -> (Posterior.withPrior (Prior.custom density) model).Mode |> ignore)

    Assert.Contains("a start", error.Message)
    Assert.Equal(3.0, (Posterior.withPrior (Prior.Custom(density, [| 0.0; 3.0 |])) model).Mode[1], 1e-7)
