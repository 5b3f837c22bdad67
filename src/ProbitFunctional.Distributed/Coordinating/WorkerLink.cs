using System.Diagnostics;
using ProbitFunctional.Data;

namespace ProbitFunctional.Distributed;

/// <summary>The coordinator's end of the calls to one worker.</summary>
internal sealed class WorkerLink(Coordinator coordinator, ClusterMember member, IWorkerService service)
{
    /// <summary>The cluster finds a dead worker in less. Calls that fail for longer are to one that it can reach and we cannot.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private readonly TaskCompletionSource<string> loss = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The datasets whose lineage the worker has.</summary>
    private readonly HashSet<long> known = [];
    private bool isOpen;

    public string Name { get; } = SafeText.Terminal(member.Name);

    public bool IsLost => loss.Task.IsCompleted;

    /// <summary>Whether it was ever given a part.</summary>
    public bool IsUsed { get; set; }

    /// <summary>False if it was lost before.</summary>
    public bool Lose(string reason) => loss.TrySetResult(reason);

    /// <summary>The parts' outcomes; null if the worker is lost first.</summary>
    /// <exception cref="BadInputException">The worker is of another version.</exception>
    public async Task<Outcome[]?> Ask(Dataset dataset, byte[] query, int[] parts, Action<Reply> progress, CancellationToken cancellation)
    {
        long job = coordinator.NextNumber();
        Task<Outcome[]?> asking = Retry(() => Run(job, dataset, query, parts, progress, cancellation), cancellation);
        return await Task.WhenAny(asking, loss.Task).ConfigureAwait(false) == asking ? await asking.ConfigureAwait(false) : null;
    }

    public void Free(long[] datasets)
    {
        lock (known)
        {
            datasets = Array.FindAll(datasets, known.Remove);
        }

        if (datasets.Length > 0)
        {
            service.Drop(coordinator.Address, [], datasets).Ignore();
        }
    }

    private async Task<Outcome[]?> Retry(Func<Task<Outcome[]?>> call, CancellationToken cancellation)
    {
        for (Stopwatch? failing = null; !IsLost; await Task.Delay(Pause, cancellation).ConfigureAwait(false))
        {
            try
            {
                return await call().ConfigureAwait(false);
            }
            catch (Exception error) when (error is not BadInputException && !cancellation.IsCancellationRequested)
            {
                if ((failing ??= Stopwatch.StartNew()).Elapsed > Patience)
                {
                    coordinator.Lose(this, $"cannot be reached ({error.GetType().Name})");
                }
            }
        }

        return null;
    }

    private async Task<Outcome[]?> Run(long job, Dataset dataset, byte[] query, int[] parts, Action<Reply> progress, CancellationToken cancellation)
    {
        if (!isOpen)
        {
            await Open().ConfigureAwait(false);
        }

        Request? request;
        lock (known)
        {
            request = new([.. dataset.Lineage.Where(step => !known.Contains(step.Dataset))], dataset.Number, query, parts);
        }

        for (; !IsLost && !cancellation.IsCancellationRequested; request = null)
        {
            Reply reply = await service.Ask(coordinator.Address, job, request).ConfigureAwait(false);
            coordinator.Traffic.Add(request, reply);
            lock (known)
            {
                known.UnionWith(request?.Steps.Select(step => step.Dataset) ?? []);
            }

            progress(reply);
            if (reply.Outcomes is not null)
            {
                // Until here, the dataset must not be freed.
                GC.KeepAlive(dataset);
                return reply.Outcomes;
            }

            if (reply.IsStalled)
            {
                coordinator.Lose(this, "has stalled in reading a part");
            }
        }

        service.Drop(coordinator.Address, [job], []).Ignore();
        cancellation.ThrowIfCancellationRequested();
        return null;
    }

    private async Task Open()
    {
        string version = await service.Version().ConfigureAwait(false);
        if (version != Member.Version)
        {
            throw new BadInputException(
                $"The {Name} runs version {SafeText.Terminal(version)} of ProbitFunctional, and this is {Member.Version}. Install the same version on every machine, and restart the workers.");
        }

        await service.Open(coordinator.Address, new(coordinator.Words)).ConfigureAwait(false);
        isOpen = true;
    }
}
