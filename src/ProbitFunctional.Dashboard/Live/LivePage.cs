using System.Globalization;
using ProbitFunctional.Dashboard;
using ProbitFunctional.Formulas;

namespace ProbitFunctional;

/// <summary>
/// A web page that shows one run at a time, as it goes. Serve it with <see cref="Serve"/>, or from your own application
/// with <see cref="LivePageExtensions.MapLivePage(Microsoft.AspNetCore.Routing.IEndpointRouteBuilder, string, LivePage)"/>.
/// A new run takes the place of the last. Any thread may call it.
/// </summary>
public sealed class LivePage : IDisposable
{
    private readonly Lock gate = new();
    private readonly CancellationTokenSource closing = new();
    private LoopbackServer? server;
    private WatchedRun? followed;

    /// <summary>A page with no server of its own, to map into an application.</summary>
    public LivePage() => Closing = closing.Token;

    /// <summary>Where the page's own server listens; null if it has none.</summary>
    public Uri? Address => server?.Address;

    /// <summary>Ends when the stream last given to <c>Show</c> ends or is stopped, and fails with that stream's error.</summary>
    public Task Completion { get; private set; } = Task.CompletedTask;

    /// <summary>The margins and doses for the report of the next run, which must be of their model.</summary>
    internal Questions? Questions { get; set; }

    internal Feed Feed { get; } = new();

    internal CancellationToken Closing { get; }

    /// <summary>A page with its own server, which only this machine can reach, until the page is disposed.</summary>
    /// <param name="port">The port, or 0 for a free one.</param>
    /// <exception cref="BadInputException">The port is in use, or not allowed.</exception>
    public static LivePage Serve(int port = 0)
    {
        var page = new LivePage();
        page.server = LoopbackServer.Start(page, port);
        return page;
    }

    /// <summary>Subscribes to a fit's states on another thread, and returns. Stop, the next run or disposal ends the subscription.</summary>
    /// <param name="states">The stream.</param>
    /// <param name="model">The model that it came from.</param>
    /// <param name="stop">The stream's stop rule, whose tolerances the plot then marks.</param>
    public void Show(IObservable<FitState> states, Model model, StopRule<FitState>? stop = null)
    {
        ArgumentNullException.ThrowIfNull(states);
        ArgumentNullException.ThrowIfNull(model);
        WatchedFit run = Begin(new WatchedFit(model, stop), isFollowed: true);
        Completion = Subscriptions.Follow(states, run, run.Add);
    }

    /// <summary>Subscribes to draws on another thread, and returns. Stop, the next run or disposal ends the subscription.</summary>
    /// <param name="draws">The stream.</param>
    /// <param name="model">The model that it came from.</param>
    public void Show(IObservable<Draw> draws, Model model)
    {
        ArgumentNullException.ThrowIfNull(draws);
        ArgumentNullException.ThrowIfNull(model);
        WatchedChains run = Begin(new WatchedChains(model, new()), isFollowed: true);
        Completion = Subscriptions.Follow(draws, run, run.Add);
    }

    /// <summary>Fits on this thread while the page shows it, and then shows the report. After Stop, the fit is not converged.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">How to run; null for the defaults.</param>
    public Fit TryFit(Model model, FitOptions? options = null) => TryFit(model, options, fit => fit);

    /// <summary>The report shows the fit as <paramref name="refine"/> leaves it.</summary>
    internal Fit TryFit(Model model, FitOptions? options, Func<Fit, Fit> refine)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new();
        StopRule<FitState> rule = options.Stop ?? Stop.Default;
        WatchedFit run = Begin(new WatchedFit(model, rule), isFollowed: false);
        var button = StopRule<FitState>.Where(
            Wording.StopButton, Cause.Interruption, Microsoft.FSharp.Core.FuncConvert.FromFunc<FitState, bool>(_ => run.Stopping.IsCancellationRequested));
        FitOptions watched = options with { Stop = rule.Or(button), Observer = Subscriptions.Before<FitState>(options.Observer, run.Add) };
        return Complete(run, () => refine(model.TryFit(watched)), fit => FitPage.Of(fit, (Questions ?? new(model)).Of(fit), Closing));
    }

    /// <summary>
    /// Samples on this thread while the page shows it, and then shows the report. After Stop, the sample is judged by
    /// the draws that it has.
    /// </summary>
    /// <param name="posterior">The posterior.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="options">How to run; null for the defaults.</param>
    public Sample TrySample(Posterior posterior, long seed, SampleOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        options ??= new();
        Fact[] facts = [new("Seed", seed.ToString(CultureInfo.InvariantCulture)), new("Prior", Wording.Safe(posterior.PriorText))];
        WatchedChains run = Begin(new WatchedChains(posterior.Model, options, facts), isFollowed: false);

        // A rule on the summaries is asked only once there are draws. The one on a token also ends the pilot and burn-in.
        using var either = CancellationTokenSource.CreateLinkedTokenSource(options.CancellationToken, run.Stopping);
        SampleOptions watched = options with
        {
            CancellationToken = either.Token,
            DrawObserver = Subscriptions.Before<Draw>(options.DrawObserver, run.Add),
            SummaryObserver = Subscriptions.Before<RunningSummary>(options.SummaryObserver, run.Add),
        };
        return Complete(
            run,
            () => posterior.TrySample(seed, watched),
            sample => SamplePage.Of(sample, run.Stopping.IsCancellationRequested ? Wording.StopButton : sample.StoppedBy, (Questions ?? new(posterior.Model)).Of(sample), Closing));
    }

    /// <summary>Ends the subscription, the viewers' connections and the page's own server. A call that is fitting or sampling goes on.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            if (Closing.IsCancellationRequested)
            {
                return;
            }

            closing.Cancel();
        }

        followed?.Stop();
        server?.Dispose();
        closing.Dispose();
    }

    private static TResult Complete<TResult>(WatchedRun run, Func<TResult> work, Func<TResult, ResultPage> describe)
    {
        try
        {
            TResult result = work();
            run.Finish(describe(result));
            return result;
        }
        catch (Exception error)
        {
            run.Finish(Banner.Failed(error));
            throw;
        }
    }

    private TRun Begin<TRun>(TRun run, bool isFollowed)
        where TRun : WatchedRun
    {
        WatchedRun? replaced;
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(Closing.IsCancellationRequested, this);
            (replaced, followed, Feed.Current) = (followed, isFollowed ? run : null, run);
        }

        replaced?.Stop();
        return run;
    }
}
