/// The scalable step on so few rows that its second test matters, with no heavy row and no full pass to hide behind.
module ProbitFunctional.Tests.Sampling.ScalableTests

open System
open System.Collections.Generic
open System.Runtime.CompilerServices
open Xunit
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics.Distributions
open ProbitFunctional
open ProbitFunctional.FSharp
open ProbitFunctional.Testing
open ProbitFunctional.Tests.Sampling.Examples

let private subsampleOnly: SubsamplingLimits =
    {
        heavyDraws = infinity
        heavyNorms = infinity, infinity
        fullPassShare = infinity
    }

let private surrogates = ConditionalWeakTable<Posterior, Surrogate>()

let private surrogateOf (posterior: Posterior) =
    let laplace = posterior.Laplace ignore

    Surrogates.survey subsampleOnly posterior.likelihood laplace
    |> Surrogates.create subsampleOnly posterior.likelihood posterior.prior laplace

let private step (corrects: bool) (posterior: Posterior) (state: ChainState) =
    let surrogate = surrogates.GetValue(posterior, surrogateOf)

    let correction x y variates =
        if corrects then
            Scalable.correction posterior surrogate x y variates
        else
            struct (0.0, 0L)

    Scalable.stepWith correction posterior surrogate 1 state

/// An intercept for 3 events in 12 rows, with the row's log-likelihood.
let private families: Map<string, Family * (float -> float -> float)> =
    let logistic eta = 1.0 / (1.0 + exp -eta)
    let gumbel eta = 1.0 - exp -(exp eta)

    let binary (mean: float -> float) y eta =
        log (if y = 1.0 then mean eta else 1.0 - mean eta)

    Map
        [
            "probit", (Family.Probit, binary (fun eta -> Normal.CDF(0.0, 1.0, eta)))
            "logit", (Family.Logit, binary logistic)
            "cloglog", (Family.CLogLog, binary gumbel)
            "poisson", (Family.Poisson, fun y eta -> y * eta - exp eta)
        ]

let private events = Array.init 12 (fun i -> if i < 3 then 1.0 else 0.0)

let private interceptOnly (family: Family) =
    Glm.Create(family, Array2D.zeroCreate<float> events.Length 0, events)

[<Theory; InlineData("probit"); InlineData("logit"); InlineData("cloglog"); InlineData("poisson")>]
let ``the mean matches quadrature, and does not when the correction is left out`` (name: string) =
    let family, logLikelihood = families[name]
    let posterior = interceptOnly family |> Posterior.withPrior (Prior.normal 0.0 2.0)

    let density eta =
        exp (Array.sumBy (fun y -> logLikelihood y eta) events - eta * eta / 8.0)

    let grid = [ -7.0 .. 0.02..2.0 ]
    let exact = List.sumBy (fun eta -> eta * density eta) grid / List.sumBy density grid

    let error corrects =
        let chains =
            Array.init 4 (fun seed ->
                Chain.start posterior (uint64 seed)
                |> walk 15_000 (step corrects posterior)
                |> Array.map (fun state -> state.Position[0]))

        let marginal = Marginal.Of("intercept", chains)
        abs (marginal.Mean - exact) / marginal.Mcse

    Assert.InRange(error true, 0.0, 4.0)
    Assert.InRange(error false, 5.0, infinity)

[<Fact>]
let ``the joint-distribution test passes, and fails when the correction is left out`` () =
    let config =
        Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithMaxTest(1).WithReplay(2024UL, 7UL)

    let prior = Prior.normal 0.0 3.0

    let draw count random =
        prior.Draw(count, random) :> IReadOnlyList<float>

    let law corrects =
        let test =
            JointTest(prior, draw, Proposal.scalable, fun posterior state -> step corrects posterior state)

        Prop.forAll (Arb.fromGen (Datasets.Of(Model.logit (column doses) deaths)).Generator) (fun data ->
            test.Judge(data, 1000))

    Check.One(config, law true)
    Assert.Contains("where chance allows", Assert.ThrowsAny<exn>(fun () -> Check.One(config, law false)).Message)

[<Theory; InlineData("probit"); InlineData("logit"); InlineData("cloglog"); InlineData("poisson")>]
let ``a family's bound holds for its third derivative, and is all but attained`` (name: string) =
    let family, logLikelihood = families[name]
    let kernel, h = (interceptOnly family).Design.Family, 0.01

    for y in [ 0.0; 1.0 ] do
        let bound = kernel.ThirdDerivative(y, 1.0 - y)

        let share eta =
            let at k = logLikelihood y (eta + k * h)

            abs (at 1.5 - 3.0 * at 0.5 + 3.0 * at -0.5 - at -1.5)
            / h ** 3.0
            / (bound.Constant + bound.Exponential * exp eta)

        Assert.InRange([ -4.0 .. 0.01..2.5 ] |> List.map share |> List.max, 0.98, 1.001)

[<Fact>]
let ``a bound that is violated fails loudly`` () =
    let posterior =
        interceptOnly Family.Logit |> Posterior.withPrior (Prior.normal 0.0 2.0)

    let honest = surrogateOf posterior

    let weigh (eta: float) =
        Scalable.weigh posterior honest [| eta |]

    // A point that claims to be nearer than it is has too small a bound.
    let correct () =
        Scalable.correction
            posterior
            honest
            (weigh -1.0)
            { weigh -60.0 with radius = 8.0 }
            (Variates(Generator.ofSeed 1UL))
        |> ignore

    Assert.Contains("where the bound is", Assert.Throws<InvalidOperationException>(correct).Message)
