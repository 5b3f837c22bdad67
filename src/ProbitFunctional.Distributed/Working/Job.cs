using System.Diagnostics;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed;

/// <summary>Answers one query for some parts, away from the scheduler that serves calls and probes.</summary>
internal sealed class Job : IDisposable
{
    private const int MostJobs = 8;

    // Each part may use every core. Taking a few at once keeps the cores busy where parts are small.
    private static readonly int PartsAtOnce = Math.Min(4, Environment.ProcessorCount);
    private static readonly SemaphoreSlim Turns = new(MostJobs);

    private readonly CancellationTokenSource cancellation = new();
    private readonly (long Rows, double Share, long Time)[] readings;
    private readonly TimeSpan stallLimit;
    private readonly Task<Outcome[]> outcomes;

    /// <param name="premises">The worker's.</param>
    /// <param name="pieces">The dataset; null for the root.</param>
    /// <param name="query">The question.</param>
    /// <param name="parts">The parts to ask.</param>
    /// <param name="words">The coordinator's words for settings.</param>
    public Job(Premises premises, Pieces? pieces, Query query, int[] parts, IReadOnlyDictionary<string, string> words)
    {
        (readings, stallLimit) = (new (long, double, long)[parts.Length], premises.StallLimit);
        CancellationToken token = cancellation.Token;
        object? Answer(int k) => query.Answer(pieces?.Of(parts[k], (rows, share) => readings[k] = (rows, share, Stopwatch.GetTimestamp()), token) ?? premises.Root, token);
        outcomes = Task.Run(async () =>
        {
            await Turns.WaitAsync().ConfigureAwait(false);
            try
            {
                return Setting.WithWords(words, () => Run(k => PlainData.Write(Answer(k), query.AnswerType), token));
            }
            finally
            {
                Turns.Release();
            }
        });
    }

    /// <summary>The most threads of the pool that jobs can hold. Orleans answers probes on that pool, so it must have more.</summary>
    public static int MostThreads => MostJobs * PartsAtOnce * Environment.ProcessorCount;

    public Task Ended => outcomes;

    public Reply Reply => new(
        outcomes.IsCompleted ? outcomes.Result : null,
        readings.Sum(reading => reading.Rows),
        readings.Sum(reading => reading.Share),
        Array.Exists(readings, reading => reading is { Time: > 0, Share: < 1 } && Stopwatch.GetElapsedTime(reading.Time) > stallLimit));

    // The source is left to the collector, since the work may still hold its token.
    public void Dispose() => cancellation.Cancel();

    private Outcome[] Run(Func<int, byte[]> answer, CancellationToken token)
    {
        var found = new Outcome?[readings.Length];
        try
        {
            Workers.Run(found.Length, PartsAtOnce, k =>
            {
                token.ThrowIfCancellationRequested();
                found[k] = new(answer(k));
            });
            return found!;
        }
        catch (Exception error)
        {
            // It is the first part's that failed, and all before it have their answers.
            return [.. found.TakeWhile(outcome => outcome is not null)!, Outcome.Of(error)];
        }
    }
}
