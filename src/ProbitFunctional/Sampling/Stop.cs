namespace ProbitFunctional;

public static partial class Stop
{
    /// <summary>Every coefficient's bulk ESS is at least this, and every R-hat at most 1.01.</summary>
    public static StopRule<RunningSummary> UntilEss([Positive] double ess) => SampleRules.untilEss(ess);

    /// <summary>The Monte Carlo error of every coefficient's mean is below the bound.</summary>
    public static StopRule<RunningSummary> UntilMcse([Positive] double bound) => SampleRules.untilMcse(bound);

    /// <summary>Each chain has kept so many draws.</summary>
    public static StopRule<RunningSummary> AfterDraws([AtLeast(1)] int draws) => SampleRules.afterDraws(draws);
}
