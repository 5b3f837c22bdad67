namespace ProbitFunctional.Tests.Laws

open System
open FsCheck
open FsCheck.FSharp
open FsCheck.Xunit
open ProbitFunctional
open ProbitFunctional.FSharp
open ProbitFunctional.Testing

module internal Families =
    /// One case of the property is one case of the law for each family.
    let each (law: Arbitrary<Dataset> -> Property) (datasets: Family -> Arbitrary<Dataset>) : Property =
        [ Family.Probit; Family.Logit; Family.CLogLog; Family.Poisson ]
        |> Seq.map (datasets >> law)
        |> Seq.reduce (.&.)

    let withMaximum (law: Arbitrary<Dataset> -> Property) : Property =
        each law (fun family -> Datasets.WithMaximum(Nullable family))

/// The laws that every step towards the maximum obeys.
[<AbstractClass; Properties(MaxTest = 15, Replay = "2024,7")>]
type StepLaws(step: Model -> FitState -> FitState) =
    [<Property>]
    member _.``the score at the estimate is zero``() =
        Families.withMaximum (fun data -> FitLaws.ScoreIsZeroAtEstimate(step, data))

    [<Property>]
    member _.``the score at the estimate is zero when a column is aliased``() =
        Families.each (fun data -> FitLaws.ScoreIsZeroAtEstimate(step, data)) (fun family ->
            Datasets.Aliased(Nullable family))

    [<Property>]
    member _.``separated data are reported as such``() =
        Families.each (fun data -> FitLaws.SeparationIsReported(step, data)) (fun family ->
            Datasets.Separated(Nullable family))

    [<Property>]
    member _.``the score is the numerical derivative of the log-likelihood``() =
        Families.withMaximum (fun data -> FitLaws.ScoreIsDerivative(step, data))

    [<Property>]
    member _.``no step lowers the likelihood beyond rounding``() =
        Families.withMaximum (fun data -> FitLaws.LikelihoodNeverFalls(step, data))

    [<Property>]
    member _.``a step leaves its input unchanged and repeats exactly``() =
        Families.withMaximum (fun data -> FitLaws.StepIsPure(step, data))

    [<Property>]
    member _.``the stream's last state is the fit``() =
        Families.withMaximum (fun data -> FitLaws.StreamEndsAtFit(step, data))

    [<Property>]
    member _.``the order of the rows does not matter``() =
        Families.withMaximum (fun data -> FitLaws.RowOrderDoesNotMatter(step, data))

    [<Property(MaxTest = 1, StartSize = 50)>]
    member _.``the number of threads does not matter``() =
        Families.withMaximum (fun data -> FitLaws.ThreadCountDoesNotMatter(step, data))

    [<Property>]
    member _.``rescaling a column rescales its coefficient``() =
        Families.withMaximum (fun data -> FitLaws.RescalingRescalesCoefficients(step, data))

    [<Property>]
    member _.``weights equal repeated rows``() =
        Families.withMaximum (fun data -> FitLaws.WeightsEqualRepeatedRows(step, data))

    [<Property>]
    member _.``trials equal the expanded rows``() =
        Families.withMaximum (fun data -> FitLaws.TrialsEqualExpandedRows(step, data))

type FisherStepTests() =
    inherit StepLaws(fisherStep)

type IrlsStepTests() =
    inherit StepLaws(irlsStep)

type NewtonStepTests() =
    inherit StepLaws(newtonStep)

type AutoStepTests() =
    inherit StepLaws(autoStep)

[<Properties(MaxTest = 25, Replay = "2024,7")>]
module AgreementTests =
    [<Property>]
    let ``Fisher scoring and IRLS agree at each iterate`` () =
        Families.withMaximum (fun data -> FitLaws.IteratesAgree(fisherStep, irlsStep, data))

    [<Property>]
    let ``Fisher scoring and IRLS agree at the end`` () =
        Families.withMaximum (fun data -> FitLaws.EstimatesAgree(fisherStep, irlsStep, data))

    [<Property>]
    let ``Newton's method reaches the same maximum as Fisher scoring`` () =
        Families.withMaximum (fun data -> FitLaws.EstimatesAgree(fisherStep, newtonStep, data))

    [<Property>]
    let ``the default method reaches the same maximum as Newton's`` () =
        Families.withMaximum (fun data -> FitLaws.EstimatesAgree(newtonStep, autoStep, data))

    [<Property>]
    let ``the default rule ends a run within its promised accuracy`` () =
        Families.withMaximum (fun data -> StopLaws.EndsNearMaximum(Stop.accurate, 1e-7, fisherStep, data))
