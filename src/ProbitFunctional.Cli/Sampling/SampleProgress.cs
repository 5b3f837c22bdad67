using ProbitFunctional.Cli.Streams;

namespace ProbitFunctional.Cli.Sampling;

/// <summary>What the progress bar says of a run of the chains.</summary>
internal static class SampleProgress
{
    /// <summary>The diagnostics are shown only with a goal, whose rule has paid for them already.</summary>
    public static ProgressReport Of(RunningSummary? run, double? goal) => run switch
    {
        null => new("Finding the mode and a sampler", null),
        { Draws: 0 } => new($"Burn-in: {run.BurnInDone:N0} of {run.BurnIn:N0} steps", (double)run.BurnInDone / Math.Max(1, run.BurnIn)),
        _ when goal is not null && run.MinEssBulk > 0 =>
            new($"Sampling: ESS {run.MinEssBulk:N0} of {goal:N0}, R-hat {run.MaxRhat:F3}", Math.Min(0.99, run.MinEssBulk / goal.Value)),
        { PlannedDraws: int planned } =>
            new($"Sampling: {run.Draws:N0} of {planned:N0} draws, {100 * run.AcceptanceRate:F0}% accepted", (double)run.Draws / planned),
        _ => new($"Sampling: {run.Draws:N0} draws", null),
    };
}
