// A step and a proposal of your own. Both are pure functions, and run through the library's loop.
open System
open System.Collections.Immutable
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open ProbitFunctional
open ProbitFunctional.FSharp

/// Fisher scoring with Marquardt's damping, which fades as the run goes on.
let dampedStep (model: Model) (state: FitState) : FitState =
    let information = Model.information model state.Coefficients
    information.SetDiagonal(information.Diagonal() * (1.0 + 0.1 ** float (state.Iteration + 1)))
    let change = information.Solve(CreateVector.DenseOfEnumerable state.Score)
    Fit.moveTo (Seq.map2 (+) state.Coefficients change) model state

/// Goes half the way to the estimate, and adds noise with the estimate's covariance. That is not symmetric, so it
/// comes with its density.
let halfway (fit: Fit) : Proposal =
    let root = (0.75 * fit.Covariance()).Cholesky().Factor
    let vector (values: seq<float>) = CreateVector.DenseOfEnumerable values

    let centre from =
        (vector from + vector fit.State.Coefficients) / 2.0

    let propose (from: ImmutableArray<float>) (random: Random) =
        (centre from + root * CreateVector.Random(from.Length, Normal(0.0, 1.0, random))).ToArray()

    let logDensity (from: ImmutableArray<float>) (target: ImmutableArray<float>) =
        -0.5 * root.Solve(vector target - centre from).L2Norm() ** 2.0

    Proposal.custom propose logDensity

let model =
    Glm.FromFormula("vote ~ selfLR + age + educ + income", Table.Read "docs/data/anes96.csv", Family.Probit)

match Fit.runWith dampedStep Stop.standard model with
| Error fit -> failwith fit.Message
| Ok fit ->
    printfn "selfLR: estimate %.6f after %d steps" fit.Coefficients[1].Estimate fit.Iterations
    let settings = Sampling.seeded 7UL |> Sampling.withProposal (halfway fit)

    match model |> Posterior.withPrior Prior.flat |> Sampling.run settings with
    | Error sample -> failwith sample.Message
    | Ok sample -> printfn "selfLR: posterior mean %.3f, sd %.3f" sample.Coefficients[1].Mean sample.Coefficients[1].Sd
