using System.Collections.Concurrent;

namespace ProbitFunctional.Distributed;

/// <summary>
/// One query on its way to the holders of some parts. A part has one slot for its answer, so it counts once, however
/// many workers are asked before one answers.
/// </summary>
internal sealed class Round : IDisposable
{
    private const int ReportMilliseconds = 100;

    private readonly Placement placement;
    private readonly Dataset dataset;
    private readonly byte[] query;
    private readonly CancellationToken caller;
    private readonly CancellationTokenSource cancellation;
    private readonly ConcurrentDictionary<int, TaskCompletionSource<(Outcome Outcome, string Worker)>> slots;
    private readonly ConcurrentDictionary<int[], Reply> progress = [];

    public Round(Placement placement, Dataset dataset, byte[] query, int[] parts, CancellationToken caller)
    {
        ObjectDisposedException.ThrowIf(placement.Coordinator.Closing.IsCancellationRequested, typeof(WorkerCluster));
        (this.placement, this.dataset, this.query, this.caller) = (placement, dataset, query, caller);
        cancellation = CancellationTokenSource.CreateLinkedTokenSource(caller, placement.Coordinator.Closing);
        slots = new(parts.Select(part => KeyValuePair.Create(part, new TaskCompletionSource<(Outcome, string)>())));
        Send(parts, cancellation.Token);
    }

    /// <summary>Waits for a part's answer, or throws its fault.</summary>
    public byte[] Take(int part, Action<long, double>? report)
    {
        Task<(Outcome Outcome, string Worker)> slot = slots[part].Task;
        try
        {
            while (Task.WaitAny([slot], ReportMilliseconds, cancellation.Token) < 0)
            {
                report?.Invoke(progress.Values.Sum(reply => reply.Rows), progress.Values.Sum(reply => reply.Parts));
            }

            (Outcome outcome, string worker) = slot.GetAwaiter().GetResult();
            slots.TryRemove(part, out _);
            return outcome.AnswerOf(worker);
        }
        catch (OperationCanceledException)
        {
            caller.ThrowIfCancellationRequested();
            throw new ObjectDisposedException(typeof(WorkerCluster).FullName);
        }
    }

    /// <summary>Ends the jobs whose answers are no longer wanted.</summary>
    public void Dispose()
    {
        cancellation.Cancel();
        cancellation.Dispose();
    }

    private void Send(int[] parts, CancellationToken token)
    {
        foreach ((WorkerLink worker, int[] own) in placement.Share(parts))
        {
            Ask(worker, own, token).Ignore();
        }
    }

    private async Task Ask(WorkerLink worker, int[] parts, CancellationToken token)
    {
        try
        {
            if (await worker.Ask(dataset, query, parts, reply => progress[parts] = reply with { Outcomes = null }, token).ConfigureAwait(false) is not { } outcomes)
            {
                progress.TryRemove(parts, out _);
                Send(parts, token);
                return;
            }

            // The parts after a fault have no outcome, and nobody waits for them.
            foreach ((int part, Outcome outcome) in parts.Zip(outcomes))
            {
                slots[part].SetResult((outcome, worker.Name));
            }
        }
        catch (Exception error)
        {
            slots.GetValueOrDefault(parts[0])?.TrySetException(error);
        }
    }
}
