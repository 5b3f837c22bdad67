module ProbitFunctional.Tests.Fitting.InformationTests

open Xunit
open ProbitFunctional

let private assertClose (expected: float[]) (actual: float[]) =
    Array.iter2 (fun (want: float) got -> Assert.Equal(want, got, 1e-13)) expected actual

[<Fact>]
let ``A BFGS update solves as its matrix does`` () =
    // diag(2, 1), less (Bs)(Bs)′ / s′Bs = (2, 1)(2, 1)′ / 3, plus yy′ / y′s = (1, 2)(1, 2)′ / 3.
    let updated =
        (Informations.tryOfMatrix 0.0 2 [| 2.0; 0.0; 0.0; 1.0 |]).Value
        |> Informations.withSecant [| 1.0; 1.0 |] [| 1.0; 2.0 |]

    assertClose [| 1.0; 0.0; 0.0; 2.0 |] updated.Matrix.Value
    assertClose [| 3.0; -2.5 |] (updated.Solve [| 3.0; -5.0 |]).Value

[<Fact>]
let ``A BFGS update keeps a constraint`` () =
    // Along (1, −1), the only direction left, the curvature becomes y′s = 4.
    let updated =
        (Informations.tryOfMatrix 0.0 2 [| 2.0; 0.0; 0.0; 1.0 |]).Value
        |> Informations.holding [| [| 1.0; 1.0 |] |]
        |> Informations.withSecant [| 1.0; -1.0 |] [| 3.0; -1.0 |]

    assertClose [| 2.0; -2.0 |] (updated.Solve [| 3.0; -5.0 |]).Value
