using System.Reactive.Concurrency;
using System.Runtime.CompilerServices;
using Microsoft.FSharp.Core;
using ProbitFunctional.Data;
using ProbitFunctional.FSharp;

namespace ProbitFunctional;

/// <summary>Fits a model: to its end, or as a stream of states.</summary>
public static class FitExtensions
{
    private static readonly FitOptions Defaults = new();

    /// <summary>Fits by the default method and stop rule.</summary>
    /// <exception cref="FitException">The fit did not converge, or the data are separated.</exception>
    public static Fit Fit(this Model model) => model.Fit(Defaults);

    /// <summary>Fits by a method, until a rule fires.</summary>
    /// <exception cref="FitException">The fit did not converge, or the data are separated.</exception>
    public static Fit Fit(this Model model, Method method, StopRule<FitState>? stop = null) =>
        model.Fit(new FitOptions { Method = method, Stop = stop });

    /// <summary>Fits with these options.</summary>
    /// <exception cref="FitException">The fit did not converge, or the data are separated.</exception>
    [OverloadResolutionPriority(1)]
    public static Fit Fit(this Model model, FitOptions options) => Trusted(model.TryFit(options));

    /// <summary>Fits by the default method and stop rule. The result's status says whether it can be trusted.</summary>
    public static Fit TryFit(this Model model) => model.TryFit(Defaults);

    /// <summary>Fits by a method, until a rule fires. The result's status says whether it can be trusted.</summary>
    public static Fit TryFit(this Model model, Method method, StopRule<FitState>? stop = null) =>
        model.TryFit(new FitOptions { Method = method, Stop = stop });

    /// <summary>Fits with these options. The result's status says whether it can be trusted.</summary>
    [OverloadResolutionPriority(1)]
    public static Fit TryFit(this Model model, FitOptions options) => Run(Given(model), Given(options), CancellationToken.None);

    /// <summary>Fits on a thread of its own. Cancelling the token, or that of the options, cancels the task at once.</summary>
    /// <exception cref="FitException">The fit did not converge, or the data are separated.</exception>
    [OverloadResolutionPriority(1)]
    public static Task<Fit> FitAsync(this Model model, FitOptions? options = null, CancellationToken cancellationToken = default) =>
        RunAsync(Given(model), options ?? Defaults, Trusted, cancellationToken);

    /// <inheritdoc cref="FitAsync(Model, FitOptions, CancellationToken)"/>
    public static Task<Fit> FitAsync(this Model model, CancellationToken cancellationToken) => model.FitAsync(null, cancellationToken);

    /// <summary>As <see cref="FitAsync(Model, FitOptions, CancellationToken)"/>, but the result's status says whether it can be trusted.</summary>
    public static Task<Fit> TryFitAsync(this Model model, FitOptions? options = null, CancellationToken cancellationToken = default) =>
        RunAsync(Given(model), options ?? Defaults, fit => fit, cancellationToken);

    /// <summary>The cold stream of a default fit's states, from iteration 0 on.</summary>
    public static IObservable<FitState> Iterations(this Model model) => model.Iterations(Defaults, null);

    /// <summary>The cold stream of states, from iteration 0 to the one at which the rule fires.</summary>
    /// <param name="model">The model.</param>
    /// <param name="method">The step to take.</param>
    /// <param name="stop">When to end; null for the default rule.</param>
    /// <param name="scheduler">Where the work runs; null for the subscriber's thread. Unlike <c>SubscribeOn</c>, this lets disposal stop it.</param>
    public static IObservable<FitState> Iterations(
        this Model model, Method method, StopRule<FitState>? stop = null, IScheduler? scheduler = null) =>
        model.Iterations(new FitOptions { Method = method, Stop = stop }, scheduler);

    /// <summary>The cold stream of states, from iteration 0 to the one at which the rule fires.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">How to run.</param>
    /// <param name="scheduler">Where the work runs; null for the subscriber's thread. Unlike <c>SubscribeOn</c>, this lets disposal stop it.</param>
    [OverloadResolutionPriority(1)]
    public static IObservable<FitState> Iterations(this Model model, FitOptions options, IScheduler? scheduler = null) =>
        Iterate.toObservable(scheduler ?? CurrentThreadScheduler.Instance, model.States(Given(options)));

    /// <summary>The states as a lazy sequence. Each step runs when its state is asked for.</summary>
    public static IEnumerable<FitState> States(this Model model, FitOptions? options = null) =>
        Estimation.states((options ?? Defaults).ToPlan(), Given(model)).ShownTo(options?.Observer);

    /// <summary>The states for <c>await foreach</c>. Each step runs on the thread pool, when its state is asked for.</summary>
    public static IAsyncEnumerable<FitState> StatesAsync(this Model model, FitOptions? options = null) =>
        Iterate.toAsyncEnumerable(model.States(options));

    /// <summary>Tests the smaller of two nested fits against the larger. They may come in either order.</summary>
    /// <exception cref="BadInputException">The fits are not nested, not of the same rows, or not converged.</exception>
    public static LikelihoodRatio LikelihoodRatioTest(this Fit fit, Fit other) => FSharp.Fit.likelihoodRatio(Given(fit), Given(other));

    private static Fit Trusted(Fit fit) => fit.Status == Status.Converged ? fit : throw new FitException(fit);

    private static Fit Run(Model model, FitOptions options, CancellationToken abandon) => Observers.Run(
        options.Observer, show => Estimation.run(options.ToPlan(), FuncConvert.FromAction(show), model), abandon);

    private static Task<Fit> RunAsync(Model model, FitOptions options, Func<Fit, Fit> check, CancellationToken cancellationToken) =>
        Background.Compute(token => check(Run(model, options with { CancellationToken = token }, token)), cancellationToken, options.CancellationToken);
}
