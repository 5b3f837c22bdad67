namespace ProbitFunctional.Tests.Laws

open System
open FsCheck
open FsCheck.FSharp
open FsCheck.Xunit
open ProbitFunctional
open ProbitFunctional.FSharp
open ProbitFunctional.Testing

/// The laws for a family with cutpoints, blocks, a shape or a dispersion.
[<AbstractClass; Properties(MaxTest = 12, Replay = "2024,7")>]
type FamilyStepLaws(family: Family) =
    let datasets = Datasets.WithMaximum(Nullable family)

    [<Property>]
    member _.``every method ends where the score is zero``() =
        [ autoStep; fisherStep; newtonStep ]
        |> List.map (fun step -> FitLaws.ScoreIsZeroAtEstimate(step, datasets))
        |> List.reduce (.&.)

    [<Property>]
    member _.``an aliased column is dropped``() =
        FitLaws.ScoreIsZeroAtEstimate(autoStep, Datasets.Aliased(Nullable family))

    [<Property>]
    member _.``Fisher scoring and IRLS take the same steps``() =
        FitLaws.IteratesAgree(fisherStep, irlsStep, datasets)

    [<Property>]
    member _.``a state has the likelihood and its derivative, and no step lowers it``() =
        FitLaws.ScoreIsDerivative(newtonStep, datasets)
        .&. FitLaws.LikelihoodNeverFalls(newtonStep, datasets)

    [<Property>]
    member _.``neither weights nor units nor the order of the rows matter``() =
        FitLaws.WeightsEqualRepeatedRows(autoStep, datasets)
        .&. FitLaws.RescalingRescalesCoefficients(autoStep, datasets)
        .&. FitLaws.RowOrderDoesNotMatter(autoStep, datasets)

type OrderedProbitTests() =
    inherit FamilyStepLaws(Family.OrderedProbit)

type OrderedLogitTests() =
    inherit FamilyStepLaws(Family.OrderedLogit)

type MultinomialTests() =
    inherit FamilyStepLaws(Family.Multinomial)

type NegativeBinomialTests() =
    inherit FamilyStepLaws(Family.NegativeBinomial)

type GaussianTests() =
    inherit FamilyStepLaws(Family.Gaussian)

type GammaTests() =
    inherit FamilyStepLaws(Family.Gamma)

[<Properties(MaxTest = 20, Replay = "2024,7")>]
type FamilyIdentityTests() =
    [<Property>]
    member _.``with two levels, the ordered and multinomial models are the binary one``() =
        FamilyLaws.TwoLevelsAreBinary autoStep

    [<Property>]
    member _.``the negative binomial tends to the Poisson``() =
        FamilyLaws.NegativeBinomialTendsToPoisson autoStep

    [<Property>]
    member _.``separated levels and counts are reported as such``() =
        [ Family.OrderedProbit; Family.Multinomial; Family.NegativeBinomial ]
        |> List.map (fun family -> FitLaws.SeparationIsReported(autoStep, Datasets.Separated(Nullable family)))
        |> List.reduce (.&.)
