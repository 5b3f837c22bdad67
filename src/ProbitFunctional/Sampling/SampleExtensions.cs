using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Runtime.CompilerServices;
using Microsoft.FSharp.Core;
using ProbitFunctional.Data;

namespace ProbitFunctional;

/// <summary>Samples a posterior: to the end, or as a stream. The same seed gives the same draws.</summary>
public static class SampleExtensions
{
    /// <summary>Runs the default sampler until each chain has kept so many draws.</summary>
    /// <exception cref="SampleException">The chains have not mixed.</exception>
    /// <exception cref="BadInputException">The posterior is improper, or the draws are too many to keep.</exception>
    public static Sample Sample(
        this Posterior posterior, long seed, [AtLeast(1)] int chains = 4, [AtLeast(1)] int draws = Chains.DefaultDraws) =>
        posterior.Sample(seed, new SampleOptions { Chains = chains, Draws = draws });

    /// <summary>Samples with these options.</summary>
    /// <exception cref="SampleException">The chains have not mixed.</exception>
    /// <exception cref="BadInputException">The posterior is improper, or the draws are too many to keep.</exception>
    [OverloadResolutionPriority(1)]
    public static Sample Sample(this Posterior posterior, long seed, SampleOptions options) => Trusted(posterior.TrySample(seed, options));

    /// <summary>Runs the default sampler. The result's status says whether it can be trusted.</summary>
    public static Sample TrySample(
        this Posterior posterior, long seed, [AtLeast(1)] int chains = 4, [AtLeast(1)] int draws = Chains.DefaultDraws) =>
        posterior.TrySample(seed, new SampleOptions { Chains = chains, Draws = draws });

    /// <summary>Samples with these options. The result's status says whether it can be trusted.</summary>
    [OverloadResolutionPriority(1)]
    public static Sample TrySample(this Posterior posterior, long seed, SampleOptions options) =>
        Finish(Given(posterior), seed, Given(options), CancellationToken.None);

    /// <summary>Samples on a thread of its own. Cancelling the token, or that of the options, cancels the task at once.</summary>
    /// <exception cref="SampleException">The chains have not mixed.</exception>
    /// <exception cref="BadInputException">The posterior is improper, or the draws are too many to keep.</exception>
    [OverloadResolutionPriority(1)]
    public static Task<Sample> SampleAsync(
        this Posterior posterior, long seed, SampleOptions? options = null, CancellationToken cancellationToken = default) =>
        FinishAsync(Given(posterior), seed, options ?? new(), Trusted, cancellationToken);

    /// <inheritdoc cref="SampleAsync(Posterior, long, SampleOptions, CancellationToken)"/>
    public static Task<Sample> SampleAsync(this Posterior posterior, long seed, CancellationToken cancellationToken) =>
        posterior.SampleAsync(seed, null, cancellationToken);

    /// <summary>As <see cref="SampleAsync(Posterior, long, SampleOptions, CancellationToken)"/>, but the result's status says whether it can be trusted.</summary>
    public static Task<Sample> TrySampleAsync(
        this Posterior posterior, long seed, SampleOptions? options = null, CancellationToken cancellationToken = default) =>
        FinishAsync(Given(posterior), seed, options ?? new(), sample => sample, cancellationToken);

    /// <summary>The cold, endless stream of the default sampler's draws: every chain's first, then every chain's second.</summary>
    public static IObservable<Draw> Draws(this Posterior posterior, long seed, [AtLeast(1)] int chains = 4) =>
        posterior.Draws(seed, new SampleOptions { Chains = chains });

    /// <summary>The cold stream of draws. It is endless unless the options end it, and keeps no draw unless they have a stop rule.</summary>
    /// <param name="posterior">The posterior.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="options">How to run.</param>
    /// <param name="scheduler">Where the work runs; null for the subscriber's thread. Unlike <c>SubscribeOn</c>, this lets disposal stop it.</param>
    [OverloadResolutionPriority(1)]
    public static IObservable<Draw> Draws(this Posterior posterior, long seed, SampleOptions options, IScheduler? scheduler = null) =>
        new Rounds(Given(posterior), seed, Given(options), readsSummaries: false).Observe(scheduler).SelectMany(Runs.draws);

    /// <summary>The cold stream of running summaries. Unless the options end it, it fails at the limit on draws kept in memory.</summary>
    /// <param name="posterior">The posterior.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="options">How to run; null for the defaults.</param>
    /// <param name="scheduler">Where the work runs; null for the subscriber's thread. Unlike <c>SubscribeOn</c>, this lets disposal stop it.</param>
    public static IObservable<RunningSummary> Summaries(
        this Posterior posterior, long seed, SampleOptions? options = null, IScheduler? scheduler = null) =>
        new Rounds(Given(posterior), seed, options ?? new(), readsSummaries: true).Observe(scheduler).Select(run => run.summary);

    /// <summary>
    /// The draws for <c>await foreach</c>, computed on the thread pool as they are asked for. They are endless unless the
    /// options end them. Cancelling the token, or that of the options, throws <see cref="OperationCanceledException"/>.
    /// </summary>
    public static IAsyncEnumerable<Draw> DrawsAsync(
        this Posterior posterior, long seed, SampleOptions? options = null, CancellationToken cancellationToken = default) =>
        new Rounds(Given(posterior), seed, options ?? new(), readsSummaries: false).Enumerate(Runs.draws, cancellationToken);

    /// <summary>
    /// The running summaries for <c>await foreach</c>. Unless the options end them, they fail at the limit on draws kept in
    /// memory. Cancelling the token, or that of the options, throws <see cref="OperationCanceledException"/>.
    /// </summary>
    public static IAsyncEnumerable<RunningSummary> SummariesAsync(
        this Posterior posterior, long seed, SampleOptions? options = null, CancellationToken cancellationToken = default) =>
        new Rounds(Given(posterior), seed, options ?? new(), readsSummaries: true).Enumerate<RunningSummary>(run => [run.summary], cancellationToken);

    private static Sample Trusted(Sample sample) => sample.Status == Status.Converged ? sample : throw new SampleException(sample);

    private static Sample Finish(Posterior posterior, long seed, SampleOptions options, CancellationToken abandon) => Observers.Run(
        RoundObserver.Of(options), show => Samples.run(FuncConvert.FromAction(show), posterior, options.ToSettings(seed)), abandon);

    private static Task<Sample> FinishAsync(
        Posterior posterior, long seed, SampleOptions options, Func<Sample, Sample> check, CancellationToken cancellationToken) => Background.Compute(
            token => check(Finish(posterior, seed, options with { CancellationToken = token }, token)), cancellationToken, options.CancellationToken);
}
