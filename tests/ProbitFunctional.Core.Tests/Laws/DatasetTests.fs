module ProbitFunctional.Tests.Laws.DatasetTests

open FsCheck
open FsCheck.FSharp
open global.Xunit
open ProbitFunctional
open ProbitFunctional.Testing

/// Generated cases, each followed by some of its shrinks.
let private cases (datasets: Arbitrary<Dataset>) : Dataset[] =
    Gen.sampleWithSeed (Rnd(2024UL, 7UL)) 30 24 datasets.Generator
    |> Array.collect (fun data -> [| data; yield! datasets.Shrinker data |> Seq.truncate 6 |])

let private fits (datasets: Arbitrary<Dataset>) : Fit[] =
    cases datasets |> Array.map _.ToModel().TryFit()

[<Fact>]
let ``every case with a maximum has one, and so have its shrinks`` () =
    for fit in Array.append (fits (Datasets.WithMaximum())) (fits (Datasets.Small())) do
        Assert.Equal((Status.Converged, fit.Coefficients.Length), (fit.Status, fit.Rank))

[<Fact>]
let ``every separated case is separated, and so are its shrinks`` () =
    for fit in fits (Datasets.Separated()) do
        Assert.Equal(Status.Separated, fit.Status)

[<Fact>]
let ``every aliased case loses one column, and so do its shrinks`` () =
    for fit in fits (Datasets.Aliased()) do
        Assert.Equal((Status.Converged, fit.Coefficients.Length - 1), (fit.Status, fit.Rank))

[<Theory>]
[<InlineData("Family.Probit")>]
[<InlineData("Family.Logit")>]
[<InlineData("Family.CLogLog")>]
[<InlineData("Family.Poisson")>]
[<InlineData("Weights = ")>]
[<InlineData("Trials = ")>]
[<InlineData("Offset = ")>]
[<InlineData("Intercept = false")>]
let ``the cases cover every family and option`` (part: string) =
    Assert.Contains(cases (Datasets.WithMaximum()), fun data -> data.ToString().Contains part)

[<Fact>]
let ``a user's model is read back with the same likelihood`` () =
    for model in cases (Datasets.WithMaximum()) |> Array.map _.ToModel() do
        let copy = (Gen.sample 1 (Datasets.Of model).Generator).[0].ToModel()
        let at = model.Fit().State.Coefficients
        Assert.Equal(model.LogLikelihood at, copy.LogLikelihood at, 1e-8)
