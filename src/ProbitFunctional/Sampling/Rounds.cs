using System.Reactive.Concurrency;
using System.Runtime.CompilerServices;
using ProbitFunctional.FSharp;

namespace ProbitFunctional;

/// <summary>The rounds of a stream of draws or summaries, shown to the observers of its options. The options are checked at once.</summary>
internal sealed class Rounds(Posterior posterior, long seed, SampleOptions options, bool readsSummaries)
{
    private readonly Func<CancellationToken, IEnumerable<Run>> rounds =
        Samples.rounds(readsSummaries || options.SummaryObserver is not null, posterior, options.ToSettings(seed));

    public IObservable<Run> Observe(IScheduler? scheduler) => Samples.observe(scheduler ?? CurrentThreadScheduler.Instance, Shown);

    /// <summary>One task computes a whole round, since a draw can cost less than a task does.</summary>
    public async IAsyncEnumerable<T> Enumerate<T>(Func<Run, IEnumerable<T>> items, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, options.CancellationToken);
        CancellationToken token = either.Token;
        await foreach (Run run in Iterate.toAsyncEnumerable(Shown(token)).WithCancellation(token).ConfigureAwait(false))
        {
            foreach (T item in items(run))
            {
                ThrowIfCancelled(cancellationToken);
                yield return item;
            }
        }

        // Cancellation also ends the rounds, which must not pass for the end of the run.
        ThrowIfCancelled(cancellationToken);
    }

    private IEnumerable<Run> Shown(CancellationToken disposal) => rounds(disposal).ShownTo(RoundObserver.Of(options));

    private void ThrowIfCancelled(CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        options.CancellationToken.ThrowIfCancellationRequested();
    }
}
