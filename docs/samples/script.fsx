// Watches a fit converge, and then samples the posterior.
#r "nuget: ProbitFunctional, 0.1.0"

open ProbitFunctional
open ProbitFunctional.FSharp

let voters = Table.Read(__SOURCE_DIRECTORY__ + "/../data/anes96.csv")

let model =
    Glm.FromFormula("vote ~ selfLR + age + educ + income", voters, Family.Probit)

Fit.start model
|> Iterate.observe (fisherStep model) (Stop.absolute 1e-6 <|> Stop.after 50)
|> Observable.add (fun state -> printfn "%2d  %.5f" state.Iteration state.LogLikelihood)

let posterior = model |> Posterior.withPrior (Prior.weaklyInformative model)

match posterior |> Sampling.run (Sampling.seeded 7UL) with
| Ok sample -> printfn "%O" sample
| Error sample -> failwith sample.Message
