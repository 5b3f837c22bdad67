module ProbitFunctional.Tests.Sampling.GeneratorTests

open MathNet.Numerics.Distributions
open MathNet.Numerics.Statistics
open Xunit
open ProbitFunctional

/// Kolmogorov's distance times √n exceeds 2.2 about once in 8,000 times.
let private assertFollows (cdf: float -> float) (values: float[]) =
    let n = float values.Length

    let distance =
        Array.sort values
        |> Array.mapi (fun i x -> abs (cdf x - (float i + 0.5) / n))
        |> Array.max

    Assert.InRange(distance * sqrt n, 0.0, 2.2)

[<Fact>]
let ``the bits are SplitMix64's, so that a seed keeps its draws`` () =
    let variates = Variates(Generator.ofSeed 1234567UL)
    let bits = List.init 3 (fun _ -> variates.Bits())
    Assert.Equal<uint64>([ 6457827717110365317UL; 3203168211198807973UL; 9817491932198370423UL ], bits)

[<Fact>]
let ``normal values follow the normal distribution`` () =
    Variates(Generator.ofSeed 1UL).Normals 50_001
    |> assertFollows (fun x -> Normal.CDF(0.0, 1.0, x))

[<Theory; InlineData(0.5); InlineData(2.0); InlineData(4.0); InlineData(64.0)>]
let ``chi-squared values follow their distribution`` (df: float) =
    let variates = Variates(Generator.ofSeed 2UL)

    Array.init 20_000 (fun _ -> variates.ChiSquared df)
    |> assertFollows (fun x -> ChiSquared.CDF(df, x))

[<Fact>]
let ``a user's proposal gets uniform numbers from every method of its Random`` () =
    let random = Variates(Generator.ofSeed 3UL).AsRandom()
    Array.init 10_000 (fun _ -> random.NextDouble()) |> assertFollows id

    Array.init 10_000 (fun _ -> float (random.Next 1_000_000) / 1e6)
    |> assertFollows id

    Array.init 10_000 (fun _ -> float (random.NextInt64 1_000_000L) / 1e6)
    |> assertFollows id

[<Fact>]
let ``neighbouring seeds and chains are uncorrelated`` () =
    let firsts seed chain =
        Array.init 10_000 (fun k -> Variates(Generator.branch k (Starts.generatorOf seed chain)).Uniform())

    assertFollows id (firsts 7UL 0)
    Assert.InRange(Correlation.Pearson(firsts 7UL 0, firsts 7UL 1), -0.04, 0.04)
    Assert.InRange(Correlation.Pearson(firsts 7UL 0, firsts 8UL 0), -0.04, 0.04)
    Assert.InRange(Correlation.Pearson(firsts 7UL 1, firsts 8UL 0), -0.04, 0.04)
