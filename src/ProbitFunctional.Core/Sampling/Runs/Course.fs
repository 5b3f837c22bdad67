namespace ProbitFunctional

open System
open System.Threading

/// Abandons the work in hand when a run is cancelled or out of time.
exception internal InterruptedException of Ending

/// What stays the same through one run.
[<NoEquality; NoComparison>]
type internal Course =
    {
        target: Posterior
        schedule: Schedule
        keepsDraws: bool
        /// The most draws that a chain may keep, and what it means to get there.
        limit: int64 * Ending
        poll: unit -> unit
    }

module internal Courses =
    let memoryLimit: Ending =
        {
            Rule = "the limit on draws kept in memory"
            Cause = Cause.Limit
        }

    /// `disposal` ends the work of a stream that nobody listens to any more.
    let create (disposal: CancellationToken) (keepsDraws: bool) (posterior: Posterior) (schedule: Schedule) : Course =
        let interruption =
            Loop.interruption schedule.Clock schedule.TimeLimit schedule.Cancellation

        let canEnd = schedule.TimeLimit.HasValue || schedule.Cancellation.CanBeCanceled

        let poll () =
            if disposal.IsCancellationRequested then
                raise (
                    InterruptedException
                        {
                            Rule = "disposal"
                            Cause = Cause.Interruption
                        }
                )

            if canEnd then
                match interruption.Judge() with
                | struct (Some ending, _) -> raise (InterruptedException ending)
                | _ -> ()

        let limit =
            if schedule.Draws.HasValue then
                int64 schedule.Draws.Value,
                {
                    Rule = (SampleRules.afterDraws schedule.Draws.Value).ToString()
                    Cause = Cause.Limit
                }
            elif keepsDraws then
                int64 (History.capacity schedule.Chains posterior.design.Columns), memoryLimit
            else
                Int64.MaxValue, memoryLimit

        {
            target = posterior
            schedule = schedule
            keepsDraws = keepsDraws
            limit = limit
            poll = poll
        }
