/// Lets a rule over chains see only complete, fresh diagnostics, and keeps a rule on counts or time exact. A user's
/// condition does not say which kind it is, so its reads are watched.
module internal ProbitFunctional.FreshDiagnostics

open System

/// A condition is asked after every draw until it reads the diagnostics. Its answer then stands until they are next
/// due. A read that comes before there are enough draws abandons that call, memory and all.
let private pace (condition: StopRule<RunningSummary>) : StopRule<RunningSummary> =
    let name = condition.ToString()

    // A fold may keep a summary and read it at a later draw, so all summaries of one run share this count.
    let reads = ref 0L

    let ask (rule: StopRule<RunningSummary>) (summary: RunningSummary) =
        let isEarly = ref (summary.kept < Diagnoses.LeastDraws)
        let wasRefused = ref false

        let onRead () =
            reads.Value <- reads.Value + 1L

            if isEarly.Value then
                wasRefused.Value <- true
                raise (InvalidOperationException "There are too few draws for the diagnostics. The run will ask again.")

        let answer =
            try
                rule.Judge { summary with onRead = onRead }
            with _ when wasRefused.Value ->
                struct (None, rule)

        isEarly.Value <- false
        if wasRefused.Value then struct (None, rule) else answer

    let rec from (due: int64) (standing: Ending option) (rule: StopRule<RunningSummary>) =
        StopRule(
            name,
            condition.IsBounded,
            fun summary ->
                if summary.kept < due then
                    struct (standing, from due standing rule)
                else
                    let before = reads.Value
                    let struct (ending, next) = ask rule summary

                    let due =
                        if reads.Value > before then
                            Diagnoses.nextLength summary.kept
                        else
                            0L

                    struct (ending, from due ending next)
        )

    from 0L None condition

/// The rule for one run, which must show it summaries whose diagnostics cover all their draws.
let forRun (rule: StopRule<RunningSummary>) : StopRule<RunningSummary> = rule.MapConditions pace
