module ProbitFunctional.Tests.Sampling.QuadratureTests

open System
open MathNet.Numerics.Distributions
open Xunit
open ProbitFunctional
open ProbitFunctional.FSharp
open ProbitFunctional.Tests.Sampling.Examples

let names () = proposalNames ()

/// The first and second moments, cross products included.
let private moments (b: float[]) =
    [|
        yield! b
        for j in 0 .. b.Length - 1 do
            for k in 0..j -> b[j] * b[k]
    |]

/// By the trapezoid rule, which for a smooth density that dies away is exact to many digits.
let private integrate (density: float[] -> float) (grid: float[] list) =
    let weighted =
        [
            for b in grid -> Array.map ((*) (density b)) (Array.append [| 1.0 |] (moments b))
        ]

    let totals = List.reduce (Array.map2 (+)) weighted
    totals[1..] |> Array.map (fun total -> total / totals[0])

let private axis = [ -12.0 .. 0.2..12.0 ]

/// Skewed posteriors in one and two dimensions, with their moments.
let private targets =
    let counts = [| 0.0; 1.0; 0.0; 1.0 |]

    let rate (b: float[]) =
        StudentT.PDF(0.0, 1.5, 5.0, b[0]) * exp (2.0 * b[0] - 4.0 * exp b[0])

    let probit (b: float[]) =
        Array.map2 (fun x y -> Normal.CDF(0.0, 1.0, (2.0 * y - 1.0) * (b[0] + b[1] * x))) doses deaths
        |> Array.fold (*) (exp (-(b[0] * b[0] + b[1] * b[1]) / 8.0))

    [
        Model.poisson (Array2D.zeroCreate 4 0) counts
        |> Posterior.withPrior (Prior.studentT 5.0 0.0 1.5),
        integrate rate [ for a in axis -> [| a |] ]
        skewed, integrate probit [ for a, b in List.allPairs axis axis -> [| a; b |] ]
    ]

/// The largest error of a moment, in Monte Carlo errors.
let private error (exact: float[]) (chains: float[][][]) =
    let values = chains |> Array.map (Array.map moments)

    exact
    |> Array.mapi (fun k expected ->
        let marginal = Marginal.Of("moment", values |> Array.map (Array.map (Array.item k)))
        abs (marginal.Mean - expected) / marginal.Mcse)
    |> Array.max

/// One for each target.
let private errors (choose: Sampling.Settings -> Sampling.Settings) =
    [
        for posterior, exact in targets do
            match Sampling.run (Sampling.seeded 11UL |> Sampling.withDraws 4000 |> choose) posterior with
            | Ok sample ->
                error
                    exact
                    (Array.init 4 (fun chain -> Array.init 4000 (fun k -> Seq.toArray (sample.Position(chain, k)))))
            | Error sample -> failwith sample.Message
    ]

let private assertAllWithin low high (errors: float list) =
    Assert.All(errors, fun error -> Assert.InRange(error, low, high))

[<Theory; MemberData(nameof names)>]
let ``each proposal's moments match quadrature in one and two dimensions`` (name: string) =
    errors (Sampling.withProposal proposals[name]) |> assertAllWithin 0.0 4.0

[<Theory;
  InlineData(Sampler.Auto);
  InlineData(Sampler.RandomWalk);
  InlineData(Sampler.SingleSite);
  InlineData(Sampler.Hamiltonian)>]
let ``each tuned sampler's moments match quadrature in one and two dimensions`` (sampler: Sampler) =
    errors (Sampling.withSampler sampler) |> assertAllWithin 0.0 4.0

[<Fact>]
let ``the moments do not match when an asymmetric proposal's density ratio is left out`` () =
    errors (Sampling.withProposal uncorrected) |> assertAllWithin 10.0 infinity

[<Fact>]
let ``the moments do not match when U stands in for log U`` () =
    let errors scale =
        [
            for posterior, exact in targets ->
                Array.init 4 (fun seed ->
                    Chain.start posterior (uint64 seed)
                    |> walk 3000 (plainStep scale (Random seed) posterior)
                    |> Array.map (fun state -> Seq.toArray state.Position))
                |> error exact
        ]

    errors log |> assertAllWithin 0.0 4.0
    errors id |> assertAllWithin 4.0 infinity
