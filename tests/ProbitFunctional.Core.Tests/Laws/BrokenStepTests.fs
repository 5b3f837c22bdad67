/// A law that cannot fail proves nothing. Each must catch its fault, and report it so that a user can act.
module ProbitFunctional.Tests.Laws.BrokenStepTests

open System.Text.RegularExpressions
open FsCheck
open global.Xunit
open ProbitFunctional
open ProbitFunctional.FSharp
open ProbitFunctional.Testing

let private failure (config: Config) (law: Property) : string =
    Assert.ThrowsAny<exn>(fun () -> Check.One(config, law)).Message

let private seeded = Config.QuickThrowOnFailure.WithReplay(2024UL, 7UL)

/// The model that a failure ends with, which is the smallest that it found.
let private smallest (message: string) : string =
    Seq.last(Regex.Matches(message, @"Glm\.Create\(Family\..*")).Value

let private rowsOf (model: string) : int =
    Regex.Match(model, @"\}, \[([^\]]*)\]").Groups[1].Value.Split(',').Length

/// The law fails with these words and a small model, and the seed that it prints finds that model again at once.
let private catches (words: string) (law: unit -> Property) : unit =
    let message = failure seeded (law ())
    Assert.Contains(words, message)
    Assert.InRange(rowsOf (smallest message), 1, 8)

    let replay =
        Regex.Match(message, @"size of (\d+) and seed of \((\d+),(\d+)\)").Groups

    let config =
        seeded.WithReplay(uint64 replay[2].Value, uint64 replay[3].Value, int replay[1].Value)

    Assert.Equal(smallest message, smallest (failure (config.WithMaxTest 1) (law ())))

[<Fact>]
let ``a step that settles beside the maximum is caught`` () =
    catches "The score is not zero" (fun () -> FitLaws.ScoreIsZeroAtEstimate Broken.biased)

[<Fact>]
let ``two steps that end apart are caught`` () =
    catches "by the other step" (fun () -> FitLaws.EstimatesAgree(fisherStep, Broken.biased))

[<Fact>]
let ``two steps that take different paths are caught, though they end together`` () =
    catches "and the other to" (fun () -> FitLaws.IteratesAgree(newtonStep, Broken.timid))
    Check.One(seeded.WithMaxTest 10, FitLaws.EstimatesAgree(newtonStep, Broken.timid))

[<Fact>]
let ``a state with a wrong score is caught`` () =
    catches "but the state's score is" (fun () -> FitLaws.ScoreIsDerivative Broken.wrongScore)

[<Fact>]
let ``a step that overshoots is caught`` () =
    catches "lowers the log-likelihood" (fun () -> FitLaws.LikelihoodNeverFalls Broken.overshooting)

[<Fact>]
let ``a step with a memory is caught`` () =
    catches "and the second time to" (fun () -> FitLaws.StepIsPure Broken.jittery)

[<Fact>]
let ``a step that writes to its input is caught`` () =
    catches "changed the state" (fun () -> FitLaws.StepIsPure Broken.overwriting)

[<Fact>]
let ``a stream that ends elsewhere than the fit is caught`` () =
    catches "The stream ends at" (fun () -> FitLaws.StreamEndsAtFit Broken.jittery)

[<Fact>]
let ``a step that depends on the threads is caught`` () =
    catches "on one thread" (fun () -> FitLaws.ThreadCountDoesNotMatter Broken.swayedByThreads)

[<Fact>]
let ``a step that depends on the order of the rows is caught`` () =
    catches "with the rows shuffled" (fun () -> FitLaws.RowOrderDoesNotMatter Broken.swayedByFirstRow)

[<Fact>]
let ``a step that depends on the units is caught`` () =
    catches "with the columns multiplied" (fun () ->
        FitLaws.RescalingRescalesCoefficients(Broken.clamped, Datasets.Small()))

[<Fact>]
let ``a step that is wrong only with weights is caught`` () =
    catches "with weights in place" (fun () -> FitLaws.WeightsEqualRepeatedRows Broken.wrongWithWeights)

[<Fact>]
let ``a step that is wrong only with trials is caught`` () =
    catches "with the rows expanded" (fun () ->
        FitLaws.TrialsEqualExpandedRows(Broken.wrongWithTrials, Datasets.WithMaximum Family.Logit))

/// Separation is decided from the data, so no step can hide it.
[<Fact>]
let ``the law of separation fails on data that have a maximum`` () =
    catches "does not say that the data are separated" (fun () ->
        FitLaws.SeparationIsReported(autoStep, Datasets.WithMaximum()))

[<Fact>]
let ``a rule that never fires is caught`` () =
    let never =
        Stop.where "a positive log-likelihood" (fun (state: FitState) -> state.LogLikelihood > 0.0)

    catches "has not fired after 50 iterations" (fun () -> StopLaws.EndsTheRun(never, 50))

[<Fact>]
let ``a rule that fires early is caught, though it ends the run`` () =
    catches "from the maximum" (fun () -> StopLaws.EndsNearMaximum(Stop.absolute 0.5))
    Check.One(seeded.WithMaxTest 10, StopLaws.EndsTheRun(Stop.absolute 0.5))

let private own =
    Model.probit (Array2D.init 150 1 (fun i _ -> float (i % 11))) (Array.init 150 (fun i -> float (i % 3 % 2)))

[<Fact>]
let ``a failure on a user's own data is shrunk to a few of its rows`` () =
    catches "lowers the log-likelihood" (fun () -> FitLaws.LikelihoodNeverFalls(Broken.overshooting, Datasets.Of own))

[<Fact>]
let ``a finished fit that was stopped early is caught`` () =
    Assert.Contains(
        "The score is not zero",
        failure seeded (FitLaws.ScoreIsZeroAtEstimate(own.TryFit(Method.Fisher, Stop.after 1)))
    )

    Check.One(seeded, FitLaws.ScoreIsZeroAtEstimate(own.Fit()))
