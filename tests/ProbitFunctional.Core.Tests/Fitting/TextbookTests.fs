module ProbitFunctional.Tests.Fitting.TextbookTests

open MathNet.Numerics.LinearAlgebra
open Xunit
open ProbitFunctional
open ProbitFunctional.FSharp
open ProbitFunctional.Tests.Reference

let x = array2D [ for i in 1..30 -> [ sin (float i); 100.0 + float (i % 7) ] ]

let y =
    [|
        for i in 1..30 ->
            if sin (float i) + cos (float (i * i)) > 0.2 then
                1.0
            else
                0.0
    |]

/// β + (X′WX)⁻¹X′s, with the weights of one row given by its response and η.
let plainStep family weight (beta: Vector<float>) : Vector<float> =
    let design =
        Matrix<float>.Build.Dense(30, 3, fun i j -> if j = 0 then 1.0 else x[i, j - 1])

    let eta = design * beta

    let slopes =
        Vector<float>.Build.Dense(30, fun i -> fst (Scalar.derivatives family y[i] eta[i]))

    let weights =
        Matrix<float>.Build.DenseOfDiagonalArray(Array.init 30 (fun i -> weight family y[i] eta[i]))

    beta
    + (design.Transpose() * weights * design).Solve(design.Transpose() * slopes)

let observed family response eta =
    snd (Scalar.derivatives family response eta)

/// For a binary row it is the product of the two outcomes' slopes.
let expected family _ eta =
    if family = Family.Poisson then
        exp eta
    else
        -fst(Scalar.derivatives family 1.0 eta)
        * fst (Scalar.derivatives family 0.0 eta)

[<Theory>]
[<InlineData(Family.Probit)>]
[<InlineData(Family.Logit)>]
[<InlineData(Family.CLogLog)>]
[<InlineData(Family.Poisson)>]
let ``an explicit method takes exactly the textbook's steps`` (family: Family) =
    let model = Model.create family x y

    for step, weight in [ fisherStep, expected; irlsStep, expected; newtonStep, observed ] do
        for before, after in Fit.start model |> Iterate.states (step model) (Stop.after 4) |> Seq.pairwise do
            let wanted =
                plainStep family weight (Vector<float>.Build.DenseOfEnumerable before.Coefficients)

            Assert.Equal(0, after.Halvings)
            Seq.iter2 (fun (a: float) (b: float) -> Assert.Equal(a, b, 1e-8)) wanted after.Coefficients

[<Fact>]
let ``a step that would overshoot is halved`` () =
    let model = Model.logit x y
    let start = Fit.startAt [ 6.0; 0.0; 0.0 ] model
    let next = newtonStep model start

    let full =
        plainStep Family.Logit observed (Vector<float>.Build.Dense [| 6.0; 0.0; 0.0 |])

    Assert.InRange(next.Halvings, 1, 10)
    Assert.Equal(full[1] / 2.0 ** next.Halvings, next.Coefficients[1], 1e-7)
    Assert.True(next.LogLikelihood > start.LogLikelihood)

[<Fact>]
let ``a fit that cannot be trusted is an Error`` () =
    let model = Model.probit x y
    Assert.True(Result.isOk (Fit.run model))
    Assert.True(Result.isError (Fit.runWith fisherStep (Stop.after 1) model))
