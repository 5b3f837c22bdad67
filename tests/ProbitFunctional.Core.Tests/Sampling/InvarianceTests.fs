module ProbitFunctional.Tests.Sampling.InvarianceTests

open System
open System.Collections.Generic
open Xunit
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open ProbitFunctional
open ProbitFunctional.FSharp
open ProbitFunctional.Testing
open ProbitFunctional.Tests.Sampling.Examples

let names () = proposalNames ()

let private holds (cases: int) (law: Property) =
    Check.One(Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithMaxTest(cases).WithReplay(2024UL, 7UL), law)

let private fails (law: Property) =
    Assert.Contains("where chance allows", Assert.ThrowsAny<exn>(fun () -> holds 1 law).Message)

/// Shrinking a failure would only take time here.
let private own = Arb.fromGen (Datasets.Of skewed.Model).Generator

[<Theory; MemberData(nameof names)>]
let ``each proposal leaves the posterior invariant, in every family`` (name: string) =
    for family in [ Family.Probit; Family.Logit; Family.CLogLog; Family.Poisson ] do
        holds 1 (ChainLaws.PosteriorIsInvariant(proposals[name], datasets = Datasets.Small family))

[<Theory;
  InlineData(Family.OrderedProbit, "Hamiltonian");
  InlineData(Family.Multinomial, "single site");
  InlineData(Family.NegativeBinomial, "tailored");
  InlineData(Family.Gaussian, "Hamiltonian");
  InlineData(Family.Gamma, "shaped")>]
let ``a posterior with cutpoints, blocks or a shape is left invariant, unless the density ratio is left out``
    (family: Family)
    (name: string)
    =
    let datasets = Arb.fromGen (Datasets.Small family).Generator
    holds 1 (ChainLaws.PosteriorIsInvariant(proposals[name], datasets = datasets, replicates = 200))

    let upwards =
        Proposal.symmetric (fun from random -> [| for value in from -> Normal.Sample(random, value + 0.05, 0.1) |])

    fails (ChainLaws.PosteriorIsInvariant(upwards, datasets = datasets, replicates = 200))

[<Fact>]
let ``each of the library's priors has the density of its draws`` () =
    let covariance =
        Matrix<float>.Build.DenseOfArray(array2D [ [ 1.0; -0.7 ]; [ -0.7; 0.8 ] ])

    for prior in
        [
            Prior.studentT 3.0 0.5 0.7
            Prior.multivariateNormal [ 0.5; -0.5 ] covariance
            Prior.weaklyInformative skewed.Model
        ] do
        holds 1 (ChainLaws.PosteriorIsInvariant(proposals["Hamiltonian"], prior, datasets = own))

[<Fact>]
let ``the law fails when an asymmetric proposal's density ratio is left out`` () =
    holds 1 (ChainLaws.PosteriorIsInvariant(proposals["asymmetric"], datasets = own))
    fails (ChainLaws.PosteriorIsInvariant(uncorrected, datasets = own))

[<Theory; InlineData("random walk"); InlineData("single site")>]
let ``the law fails when U stands in for log U, in its paired form and in a sweep's`` (form: string) =
    let law scale =
        let prior, random = Prior.normal 0.0 1.0, Random 1

        let draw count random =
            prior.Draw(count, random) :> IReadOnlyList<float>

        let test =
            JointTest(prior, draw, proposals[form], fun posterior state -> plainStep scale random posterior state)

        Prop.forAll own (fun data -> test.Judge(data, 2000))

    holds 1 (law log)
    fails (law id)

[<Fact>]
let ``the law holds for a user's prior, and fails when its density is not that of its draws`` () =
    let law scale =
        ChainLaws.PosteriorIsInvariant(
            Proposal.randomWalk 0.7,
            Prior.custom (Seq.sumBy (fun value -> -(abs value) / scale)),
            (fun count random -> Array.init count (fun _ -> Laplace.Sample(random, 0.0, 1.0)) :> IReadOnlyList<float>),
            own
        )

    holds 1 (law 1.0)
    fails (law 0.5)

[<Fact>]
let ``the law refuses a prior that it cannot draw from`` () =
    Assert.Throws<ArgumentException>(fun () -> ChainLaws.PosteriorIsInvariant(uncorrected, Prior.flat) |> ignore)
