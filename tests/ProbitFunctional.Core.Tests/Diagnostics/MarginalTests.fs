module ProbitFunctional.Tests.Diagnostics.MarginalTests

open System
open System.IO
open Xunit
open ProbitFunctional

/// The draws of reference.R.
let private draws chains length memory shift widen shape =
    let uniforms =
        Array.scan (fun state _ -> state * 48271L % 2147483647L) 12345L [| 1 .. chains * length |]
        |> Array.tail
        |> Array.map (fun state -> float state / 2147483647.0)

    let reshape x =
        match shape with
        | "skewed" -> exp (6.0 * x)
        | "heavy" -> 1.0 / x
        | "tied" -> floor (4.0 * x)
        | "far" -> 1e6 + x / 1000.0
        | _ -> x

    Array.chunkBySize length uniforms
    |> Array.mapi (fun chain own ->
        Array.scan (fun value u -> memory * value + u - 0.5) 0.0 own
        |> Array.tail
        |> Array.map (fun value -> reshape (float chain * shift + (1.0 + float chain * widen) * value)))

let private independent () = draws 4 1000 0.0 0.0 0.0 "plain"

let private figures (m: Marginal) =
    [|
        m.Mean
        m.Sd
        m.Mcse
        m.EssBulk
        m.EssTail
        m.Rhat
        m.Lower
        m.Median
        m.Upper
    |]

let referenceLines () =
    File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Diagnostics", "reference.csv"))
    |> Seq.tail
    |> Seq.map (fun line -> [| line :> obj |])

[<Theory; MemberData(nameof referenceLines)>]
let ``every figure is that of R's posterior package`` (line: string) =
    let cells = line.Split ','

    let chains =
        draws (int cells[0]) (int cells[1]) (float cells[2]) (float cells[3]) (float cells[4]) cells[5]

    for expected, actual in Array.zip (Array.map float cells[6..]) (figures (Marginal.Of("x", chains))) do
        if Double.IsNaN expected then
            Assert.Equal(nan, actual)
        else
            Assert.Equal(expected, actual, 1e-6 * abs expected)

[<Theory; InlineData(1e-200); InlineData(1e200)>]
let ``the diagnostics do not depend on the unit`` (unit: float) =
    let plain = Marginal.Of("x", independent ())
    let scaled = Marginal.Of("x", independent () |> Array.map (Array.map ((*) unit)))
    Assert.Equal(plain.Sd, scaled.Sd / unit, 1e-12)
    Assert.Equal(plain.Mcse, scaled.Mcse / unit, 1e-12)
    Assert.Equal(plain.EssBulk, scaled.EssBulk, 1e-6)

let private isConverged (chains: float[][]) =
    Diagnoses.reaches 400.0 (Diagnoses.ofMarginals (Vectors.freeze [| Marginal.Of("x", chains) |]))

[<Fact>]
let ``constant draws have a mean but no diagnostics, and are not converged`` () =
    let chains = Array.create 4 (Array.create 1000 2.5)
    Assert.Equal<float>([| 2.5; 0.0; nan; nan; nan; nan; 2.5; 2.5; 2.5 |], figures (Marginal.Of("x", chains)))
    Assert.False(isConverged chains)

[<Fact>]
let ``one stuck chain among so many that R-hat misses it is not converged`` () =
    let chains = draws 400 100 0.0 0.0 0.0 "plain"
    let stuck = Array.updateAt 7 (Array.create 100 0.1) chains
    Assert.True(isConverged chains)
    Assert.InRange(Marginal.Of("x", stuck).Rhat, 0.99, 1.01)
    Assert.False(isConverged stuck)

[<Theory; InlineData(Double.NaN); InlineData(Double.PositiveInfinity)>]
let ``a draw that is not finite leaves every figure unknown`` (value: float) =
    let chains = independent ()
    chains[2][500] <- value
    Assert.All(figures (Marginal.Of("x", chains)), fun figure -> Assert.Equal(nan, figure))

[<Fact>]
let ``chains of different lengths are refused`` () =
    Assert.Throws<BadInputException>(fun () -> Marginal.Of("x", [| [| 1.0; 2.0 |]; [| 1.0 |] |]) |> ignore)
