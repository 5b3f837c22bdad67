using Microsoft.FSharp.Core;

namespace ProbitFunctional;

/// <summary>How to run a fit. The same options give the same states to a stream and to a finished fit.</summary>
public sealed record FitOptions
{
    /// <summary>The step to take. The default is <see cref="Method.Auto"/>.</summary>
    public Method Method { get; init; }

    /// <summary>A pure step of your own, in place of <see cref="Method"/>. It ends with <see cref="ModelExtensions.MoveTo"/>.</summary>
    public Func<Model, FitState, FitState>? Step { get; init; }

    /// <summary>
    /// When to end; null for <see cref="ProbitFunctional.Stop.Default"/>. A finished fit adds a limit of 10,000
    /// iterations to a rule that has none.
    /// </summary>
    public StopRule<FitState>? Stop { get; init; }

    /// <summary>The coefficients to start from, the intercept first; null for the default start.</summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>How a finished fit finds its standard errors. A state has none.</summary>
    public StandardErrors StandardErrors { get; init; }

    /// <summary>The level of a finished fit's confidence intervals. The default is 0.95.</summary>
    [Probability]
    public double Level { get; init; } = 0.95;

    /// <summary>No step starts after this time. A stream then completes, and a fit is not converged. An infinite time is no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>No step starts after cancellation. A stream then completes, a fit is not converged, and a task is cancelled.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Sees each state of a fit or a stream as it arrives, on the thread that computes it. The run waits for it.</summary>
    public IObserver<FitState>? Observer { get; init; }

    internal Plan ToPlan() => new(
        Step is null ? Estimation.stepOf(Method) : FuncConvert.FromFunc(Step),
        Stop ?? FitRules.standard,
        Start?.ToArray(),
        StandardErrors,
        Level,
        TimeProvider.System,
        TimeLimit,
        CancellationToken);
}
