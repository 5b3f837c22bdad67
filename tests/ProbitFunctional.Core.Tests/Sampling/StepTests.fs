module ProbitFunctional.Tests.Sampling.StepTests

open System
open System.Collections.Generic
open Xunit
open FsCheck
open MathNet.Numerics.Distributions
open ProbitFunctional
open ProbitFunctional.FSharp
open ProbitFunctional.Testing
open ProbitFunctional.Tests.Sampling.Examples

let names () = proposalNames ()

let private config =
    Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithMaxTest(20).WithReplay(2024UL, 7UL)

[<Theory; MemberData(nameof names)>]
let ``stepping one state twice gives equal states`` (name: string) =
    Check.One(config, ChainLaws.StepIsPure proposals[name])

[<Fact>]
let ``a proposal with randomness of its own breaks the law of purity`` () =
    let own = Random 1

    let impure =
        Proposal.symmetric (fun from _ -> [| for value in from -> value + own.NextDouble() - 0.5 |])

    Assert.Contains(
        "when taken again",
        Assert.ThrowsAny<exn>(fun () -> Check.One(config, ChainLaws.StepIsPure impure)).Message
    )

[<Theory; MemberData(nameof names)>]
let ``a chain resumed from any state continues identically, under an equal posterior too`` (name: string) =
    let whole = Chain.start skewed 7UL |> walk 60 (mhStep skewed proposals[name])

    let rebuilt =
        Model.probit (column doses) deaths |> Posterior.withPrior (Prior.normal 0.0 2.0)

    let positions = Array.map (fun (state: ChainState) -> Seq.toList state.Position)
    Assert.InRange(Array.length (Array.distinct (positions whole)), 10, 60)

    for k in [ 0; 17; 58 ] do
        Assert.True((whole[k + 1 ..] = walk (59 - k) (mhStep skewed proposals[name]) whole[k]))

        Assert.Equal<float list>(
            positions whole[k + 1 ..],
            positions (walk (59 - k) (mhStep rebuilt proposals[name]) whole[k])
        )

[<Theory; MemberData(nameof names)>]
let ``each state holds the log posterior at its position, and says whether it moved`` (name: string) =
    for before, after in
        Chain.start skewed 3UL
        |> walk 100 (mhStep skewed proposals[name])
        |> Array.pairwise do
        Assert.Equal(skewed.LogDensity after.Position, after.LogPosterior, 1e-11)
        Assert.Equal(Seq.toList before.Position <> Seq.toList after.Position, after.Accepted)
        Assert.Equal(before.Iteration + 1L, after.Iteration)

[<Fact>]
let ``a state from another posterior is judged by the one that steps it`` () =
    let other = Posterior.withPrior (Prior.normal 5.0 0.1) skewed.Model
    let next = Chain.start skewed 1UL |> mhStep other (Proposal.randomWalk 1e6)
    Assert.False next.Accepted
    Assert.Equal(other.LogDensity next.Position, next.LogPosterior)

[<Theory; MemberData(nameof names)>]
let ``a run gives the chain that repeated mhStep gives, batched proposals included`` (name: string) =
    let streamed = List<Draw>()

    let settings =
        Sampling.seeded 7UL
        |> Sampling.withProposal proposals[name]
        |> Sampling.withChains 1

    skewed
    |> Sampling.draws (
        settings
        |> Sampling.withBurnIn 13
        |> Sampling.withThinning 3
        |> Sampling.withDraws 150
    )
    |> Observable.add streamed.Add

    let stepped = Chain.start skewed 7UL |> walk 463 (mhStep skewed proposals[name])

    Assert.Equal(
        [
            for state in Array.skip 13 stepped |> Array.chunkBySize 3 |> Array.map Array.last ->
                Seq.toList state.Position, state.LogPosterior, state.Accepted
        ],
        [
            for draw in streamed -> Seq.toList draw.Position, draw.LogPosterior, draw.Accepted
        ]
        :> seq<_>
    )

[<Theory; InlineData(Double.NaN); InlineData(Double.NegativeInfinity); InlineData(Double.PositiveInfinity)>]
let ``no sampler moves to where the prior's log density is not finite`` (outside: float) =
    let bounded =
        Posterior.withPrior (Prior.custom (fun b -> if b[1] < 1.0 then 0.0 else outside)) skewed.Model

    for proposal in proposals.Values do
        let states =
            Chain.startAt bounded [ 0.0; 0.9 ] 1UL |> walk 200 (mhStep bounded proposal)

        Assert.Contains(states, _.Accepted)
        Assert.All(states, fun state -> Assert.True(state.Position[1] < 1.0))

[<Theory;
  InlineData(Double.NaN, 0.0);
  InlineData(Double.NegativeInfinity, 0.0);
  InlineData(0.0, Double.NaN);
  InlineData(0.0, Double.NegativeInfinity)>]
let ``a proposal whose own density is NaN or zero, either way, is rejected`` (forth: float) (back: float) =
    let toMode =
        Proposal.custom (fun _ _ -> Seq.toArray skewed.Mode) (fun from _ -> if from[0] = 9.0 then forth else back)

    Assert.False((Chain.startAt skewed [ 9.0; 9.0 ] 1UL |> mhStep skewed toMode).Accepted)

[<Theory; InlineData(Double.NaN); InlineData(Double.PositiveInfinity); InlineData(1e300)>]
let ``a proposed point at which nothing can be computed is rejected`` (value: float) =
    Assert.False(
        (Chain.start skewed 1UL
         |> mhStep skewed (Proposal.symmetric (fun _ _ -> [| 0.0; value |])))
            .Accepted
    )

[<Fact>]
let ``100,000 rows cause no underflow`` () =
    let y = Array.init 100_000 (fun i -> if i % 4 = 0 then 1.0 else 0.0)

    let posterior =
        Model.probit (Array2D.zeroCreate y.Length 0) y |> Posterior.withPrior Prior.flat

    for proposal in
        [
            Proposal.shaped 2.0
            Proposal.singleSite 0.005
            Proposal.tailored 4.0
            Proposal.hamiltonian 1.0
        ] do
        let states = Chain.start posterior 1UL |> walk 12 (mhStep posterior proposal)
        let p = Normal.CDF(0.0, 1.0, (Array.last states).Position[0])
        Assert.Contains(states, _.Accepted)
        Assert.Equal(0.25, p, 0.01)
        Assert.Equal(25_000.0 * log p + 75_000.0 * log (1.0 - p), (Array.last states).LogPosterior, 1e-6)

[<Fact>]
let ``tuning brings each single-site step to an acceptance rate of 0.44`` () =
    let burnIn (state, proposal) _ =
        let next = mhStep skewed proposal state
        next, Proposal.tune skewed state next proposal

    let state, tuned =
        List.fold burnIn (Chain.start skewed 1UL, Proposal.singleSiteEach [ 0.01; 50.0 ]) [ 1..3000 ]

    let pairs = walk 4000 (mhStep skewed tuned) state |> Array.pairwise

    for j in 0..1 do
        Assert.Equal(
            0.44,
            pairs
            |> Array.averageBy (fun (a, b) -> if a.Position[j] <> b.Position[j] then 1.0 else 0.0),
            0.05
        )

[<Fact>]
let ``steps or points of the wrong length are refused`` () =
    let refusal proposal =
        Assert.Throws<BadInputException>(fun () -> Chain.start skewed 1UL |> mhStep skewed proposal |> ignore).Message

    Assert.Contains("There are 3 steps", refusal (Proposal.randomWalkEach [ 1.0; 1.0; 1.0 ]))
    Assert.Contains("returned 3 values", refusal (Proposal.symmetric (fun _ _ -> Array.zeroCreate 3)))
