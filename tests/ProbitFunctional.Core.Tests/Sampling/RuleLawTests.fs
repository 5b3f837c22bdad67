module ProbitFunctional.Tests.Sampling.RuleLawTests

open Xunit
open FsCheck
open ProbitFunctional
open ProbitFunctional.FSharp
open ProbitFunctional.Testing

let private holds (law: Property) =
    Check.One(Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithMaxTest(3).WithReplay(2024UL, 7UL), law)

let private fails (reason: string) (law: Property) =
    Assert.Contains(reason, Assert.ThrowsAny<exn>(fun () -> holds law).Message)

[<Fact>]
let ``the laws hold for a rule on the effective sample size`` () =
    holds (ChainLaws.RuleEndsTheRun(Stop.untilEss 400.0))
    holds (ChainLaws.RuleEndsWhenMixed(Stop.untilEss 400.0))
    holds (ChainLaws.RuleIsRepeatable(Stop.untilEss 400.0))

[<Fact>]
let ``a rule that fires one draw too late breaks the law of ending`` () =
    holds (ChainLaws.RuleEndsTheRun(Stop.afterDraws 50, 50))
    fails "has not fired after 50 draws" (ChainLaws.RuleEndsTheRun(Stop.afterDraws 51, 50))

[<Fact>]
let ``a rule that fires too soon breaks the law of mixing`` () =
    fails "fires at draw 20" (ChainLaws.RuleEndsWhenMixed(Stop.afterDraws 20))

[<Fact>]
let ``a rule whose runs share a memory is not repeatable`` () =
    let count (seen: int ref) (_: RunningSummary) =
        seen.Value <- seen.Value + 1
        seen

    let isEnough (seen: int ref) = seen.Value >= 30
    holds (ChainLaws.RuleIsRepeatable(Stop.foldWith "thirty" count (fun () -> ref 0) isEnough))
    fails "the same run again at draw 1" (ChainLaws.RuleIsRepeatable(Stop.fold "thirty" count (ref 0) isEnough))
