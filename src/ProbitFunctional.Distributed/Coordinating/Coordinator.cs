using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;

namespace ProbitFunctional.Distributed;

/// <summary>Keeps the list of workers as the cluster's membership changes. It is a silo, since a client is not told of deaths.</summary>
internal sealed class Coordinator : IDisposable
{
    private readonly Member member;
    private readonly IClusterMembershipService membership;
    private readonly WorkerServices services;
    private readonly Action<string>? notify;
    private readonly Dictionary<SiloAddress, WorkerLink> links = [];
    private readonly ConcurrentQueue<long> freed = [];
    private readonly CancellationTokenSource closing = new();
    private readonly Timer freeing;
    private long lastNumber;
    private string lastLoss = "";

    /// <param name="member">A silo that has started. It stops with the coordinator.</param>
    /// <param name="options">The user's.</param>
    public Coordinator(Member member, ClusterOptions options)
    {
        (this.member, notify, Words) = (member, options.Notify, options.Words);
        membership = member.Services.GetRequiredService<IClusterMembershipService>();
        services = new(member.Services);
        freeing = new(_ => Free(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
        Task.Run(Watch).Ignore();
        member.Expelled.ContinueWith(_ => Array.ForEach(Links(), link => link.Lose("")), TaskScheduler.Default).Ignore();
    }

    /// <summary>Told the name of each worker that is lost.</summary>
    public event Action<string>? Lost;

    public SiloAddress Address => member.Address;

    public IReadOnlyDictionary<string, string> Words { get; }

    public Traffic Traffic { get; } = new();

    public CancellationToken Closing => closing.Token;

    /// <summary>The workers that are alive, in the order of their names.</summary>
    public WorkerLink[] Workers => [.. Links().Where(link => !link.IsLost).OrderBy(link => link.Name, StringComparer.Ordinal)];

    /// <summary>A number for a dataset or a job.</summary>
    public long NextNumber() => Interlocked.Increment(ref lastNumber);

    /// <exception cref="IOException">None is left.</exception>
    public WorkerLink[] RequireWorkers() => member.Expelled.IsCompleted
        ? throw new IOException("The cluster took this process for dead, since it did not answer for some seconds, and the workers have freed its rows. Run it again.")
        : Workers is [_, ..] alive ? alive
        : throw new IOException($"Every worker was lost, so the run cannot go on. {lastLoss}See why they ended, start them, and run it again.");

    public void Lose(WorkerLink link, string reason)
    {
        lock (links)
        {
            if (!link.Lose(reason) || closing.IsCancellationRequested || member.Expelled.IsCompleted)
            {
                return;
            }

            lastLoss = $"The last, {link.Name}, {reason}. ";
        }

        Lost?.Invoke(link.Name);
        if (link.IsUsed && Workers.Length is > 0 and int left)
        {
            notify?.Invoke($"The {link.Name} {reason}. Its parts are read again by the {(left == 1 ? "one that is" : $"{left} that are")} left.");
        }
    }

    /// <summary>Any thread may call it, and so may a finalizer.</summary>
    public void Free(long dataset) => freed.Enqueue(dataset);

    /// <summary>The workers hear that it has left, and free what they hold for it.</summary>
    public void Dispose()
    {
        closing.Cancel();
        freeing.Dispose();
        member.Dispose();
    }

    private WorkerLink[] Links()
    {
        lock (links)
        {
            foreach (ClusterMember other in membership.CurrentSnapshot.Members.Values)
            {
                if (other.Status == SiloStatus.Active && Member.IsWorker(other) && !links.ContainsKey(other.SiloAddress))
                {
                    links[other.SiloAddress] = new(this, other, services.On(other.SiloAddress));
                }
            }

            return [.. links.Values];
        }
    }

    private async Task Watch()
    {
        await foreach (ClusterMembershipSnapshot snapshot in membership.MembershipUpdates.WithCancellation(Closing).ConfigureAwait(false))
        {
            KeyValuePair<SiloAddress, WorkerLink>[] gone;
            lock (links)
            {
                gone = [.. links.Where(link => snapshot.GetSiloStatus(link.Key).IsTerminating())];
            }

            foreach ((SiloAddress address, WorkerLink link) in gone)
            {
                Lose(link, snapshot.GetSiloStatus(address) == SiloStatus.Dead ? "has ceased to answer" : "was stopped");
            }
        }
    }

    private void Free()
    {
        List<long> datasets = [];
        while (freed.TryDequeue(out long dataset))
        {
            datasets.Add(dataset);
        }

        Array.ForEach(datasets.Count == 0 || closing.IsCancellationRequested ? [] : Links(), link => link.Free([.. datasets]));
    }
}
