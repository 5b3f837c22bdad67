/// The derivatives of a plain scalar likelihood, which share no code with the library.
module ProbitFunctional.Tests.Reference.Scalar

open System
open ProbitFunctional

/// φ(t) / Φ(t), and that plus t. In the left tail they come from Laplace's continued fraction.
let private millsTerms t =
    if t > -5.0 then
        let ratio =
            exp (-t * t / 2.0)
            / sqrt Math.Tau
            / (MathNet.Numerics.SpecialFunctions.Erfc(-t / sqrt 2.0) / 2.0)

        ratio, ratio + t
    else
        let excess = List.foldBack (fun k rest -> float k / (rest - t)) [ 1..60 ] 0.0
        excess - t, excess

/// A row's slope, and its observed weight.
let derivatives family y eta =
    let sign = 2.0 * y - 1.0

    match family with
    | Family.Probit ->
        let ratio, excess = millsTerms (sign * eta)
        sign * ratio, ratio * excess
    | Family.Logit -> sign / (1.0 + exp (sign * eta)), 1.0 / (2.0 + exp eta + exp -eta)
    | Family.Poisson -> y - exp eta, exp eta
    | _ when y = 0.0 -> -(exp eta), exp eta
    | _ when eta > 7.0 -> 0.0, 0.0
    | _ ->
        let u = exp eta

        let slope =
            if u < 1e-4 then
                1.0 - u / 2.0 + u * u / 12.0
            else
                u / (exp u - 1.0)

        slope, slope * (if u < 1e-4 then u / 2.0 + u * u / 12.0 else slope + u - 1.0)
