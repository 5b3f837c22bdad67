using System.Runtime.CompilerServices;
using Microsoft.FSharp.Core;
using Rules = ProbitFunctional.FSharp.Stop;

namespace ProbitFunctional;

/// <summary>Stop rules. Combine them with <c>Or</c>, <c>And</c> and <c>Times</c>.</summary>
public static partial class Stop
{
    /// <summary>
    /// Each estimate is within 1e-7 × max(its size, its standard error) of the maximum, in any units; or there is no
    /// maximum to reach.
    /// </summary>
    public static StopRule<FitState> Accurate => FitRules.accurate;

    /// <summary>The default rule for fits: <see cref="Accurate"/>, or 1,000 iterations.</summary>
    public static StopRule<FitState> Default => FitRules.standard;

    /// <summary>The largest |Δ| of a coefficient is below the tolerance.</summary>
    public static StopRule<FitState> Absolute([Positive] double tolerance) => Rules.absolute(tolerance);

    /// <summary>The largest |Δ| / |old| is below the tolerance.</summary>
    public static StopRule<FitState> Relative([Positive] double tolerance) => Rules.relative(tolerance);

    /// <summary>The largest |Δ| / (|old| + 0.0001) is below the tolerance.</summary>
    public static StopRule<FitState> ModifiedRelative([Positive] double tolerance) => Rules.modifiedRelative(tolerance);

    /// <summary>The largest |Δ| / (|old| + ε) is below the tolerance.</summary>
    public static StopRule<FitState> ModifiedRelative([Positive] double tolerance, [Positive] double epsilon) =>
        Rules.modifiedRelativeWith(epsilon, tolerance);

    /// <summary>The change in the log-likelihood is below the tolerance.</summary>
    public static StopRule<FitState> LogLikelihood([Positive] double tolerance) => Rules.logLikelihood(tolerance);

    /// <summary>The largest |entry| of the score is below the tolerance.</summary>
    public static StopRule<FitState> Score([Positive] double tolerance) => Rules.score(tolerance);

    /// <summary>So many steps have been taken. This is never reported as convergence.</summary>
    public static StopRule<FitState> After([AtLeast(0)] int iterations) => Rules.after(iterations);

    /// <summary>A condition of your own. A result that it ends counts as converged only if it passes the library's own test.</summary>
    /// <param name="name">What the result calls the rule.</param>
    /// <param name="holds">A pure test of a state.</param>
    public static StopRule<TState> Where<TState>(string name, Func<TState, bool> holds)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(holds);
        return Rules.where(name, FuncConvert.FromFunc(holds));
    }

    /// <summary>A condition on a memory that is folded over the states.</summary>
    /// <param name="name">What the result calls the rule.</param>
    /// <param name="memory">The memory before the first state. Every run starts from it, so it must be immutable.</param>
    /// <param name="update">Makes a new memory from the old one and a state.</param>
    /// <param name="holds">A pure test of the memory.</param>
    [OverloadResolutionPriority(1)]
    public static StopRule<TState> Fold<TMemory, TState>(
        string name, TMemory memory, Func<TMemory, TState, TMemory> update, Func<TMemory, bool> holds)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(update);
        ArgumentNullException.ThrowIfNull(holds);
        return Rules.fold(name, FuncConvert.FromFunc(update), memory, FuncConvert.FromFunc(holds));
    }

    /// <summary>A fold whose memory is made anew for each run, so that it may be a list or another mutable object.</summary>
    /// <param name="name">What the result calls the rule.</param>
    /// <param name="createMemory">Makes the memory before a run's first state.</param>
    /// <param name="update">Gives the memory after a state. It may change the old one and return it.</param>
    /// <param name="holds">A pure test of the memory.</param>
    public static StopRule<TState> Fold<TMemory, TState>(
        string name, Func<TMemory> createMemory, Func<TMemory, TState, TMemory> update, Func<TMemory, bool> holds) => Rules.foldWith(
            Given(name), FuncConvert.FromFunc(Given(update)), FuncConvert.FromFunc(Given(createMemory)), FuncConvert.FromFunc(Given(holds)));
}
