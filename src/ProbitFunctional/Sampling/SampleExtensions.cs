using System.Reactive.Concurrency;
using System.Runtime.CompilerServices;
using Microsoft.FSharp.Core;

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
    public static Sample Sample(this Posterior posterior, long seed, SampleOptions options)
    {
        Sample sample = posterior.TrySample(seed, options);
        return sample.Status == Status.Converged ? sample : throw new SampleException(sample);
    }

    /// <summary>Runs the default sampler. The result's status says whether it can be trusted.</summary>
    public static Sample TrySample(
        this Posterior posterior, long seed, [AtLeast(1)] int chains = 4, [AtLeast(1)] int draws = Chains.DefaultDraws) =>
        posterior.TrySample(seed, new SampleOptions { Chains = chains, Draws = draws });

    /// <summary>Samples with these options. The result's status says whether it can be trusted.</summary>
    [OverloadResolutionPriority(1)]
    public static Sample TrySample(this Posterior posterior, long seed, SampleOptions options)
    {
        IObserver<Draw>? draws = Given(options).DrawObserver;
        IObserver<RunningSummary>? summaries = options.SummaryObserver;
        void Show(Run run)
        {
            foreach (Draw draw in draws is null ? [] : Runs.draws(run))
            {
                draws!.OnNext(draw);
            }

            summaries?.OnNext(run.summary);
        }

        Sample sample;
        try
        {
            sample = Samples.run(FuncConvert.FromAction<Run>(Show), Given(posterior), options.ToSettings(seed));
        }
        catch (Exception error) when (draws is not null || summaries is not null)
        {
            draws?.OnError(error);
            summaries?.OnError(error);
            throw;
        }

        draws?.OnCompleted();
        summaries?.OnCompleted();
        return sample;
    }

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
        Samples.draws(scheduler ?? CurrentThreadScheduler.Instance, Given(posterior), Given(options).ToSettings(seed));

    /// <summary>The cold stream of running summaries. Unless the options end it, it fails at the limit on draws kept in memory.</summary>
    /// <param name="posterior">The posterior.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="options">How to run; null for the defaults.</param>
    /// <param name="scheduler">Where the work runs; null for the subscriber's thread. Unlike <c>SubscribeOn</c>, this lets disposal stop it.</param>
    public static IObservable<RunningSummary> Summaries(
        this Posterior posterior, long seed, SampleOptions? options = null, IScheduler? scheduler = null) =>
        Samples.summaries(scheduler ?? CurrentThreadScheduler.Instance, Given(posterior), (options ?? new()).ToSettings(seed));
}
