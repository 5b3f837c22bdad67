using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace ProbitFunctional.Distributed;

/// <summary>A worker's end of the calls. It runs on one scheduler, a turn at a time, and does no long work there.</summary>
internal sealed class WorkerService(GrainId id, Silo silo, ILoggerFactory logs, Premises premises, IServiceProvider services) : GrainService(id, silo, logs), IWorkerService
{
    /// <summary>How long a call waits for its job, and so how often progress is told.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    private readonly Dictionary<SiloAddress, Tenant> tenants = [];

    private IClusterMembershipService Membership => field ??= services.GetRequiredService<IClusterMembershipService>();

    public override Task Start()
    {
        _ = WatchTenants();
        return base.Start();
    }

    public override Task Stop()
    {
        _ = Evict([.. tenants.Keys]);
        return base.Stop();
    }

    public Task<string> Version() => Task.FromResult(premises.Version);

    public Task Open(SiloAddress coordinator, Dictionary<string, string> words)
    {
        if (!HasLeft(coordinator))
        {
            tenants.TryAdd(coordinator, new(premises, words));
        }

        return Task.CompletedTask;
    }

    public async Task<Reply> Ask(SiloAddress coordinator, long job, Request? request)
    {
        Tenant tenant = tenants.GetValueOrDefault(coordinator) ?? throw new InvalidOperationException("The cluster holds this coordinator to be dead.");
        Job running;
        try
        {
            running = tenant.Job(job, request);
        }
        catch (Exception error)
        {
            return new([Outcome.Of(error)], 0, 0, IsStalled: false);
        }

        await running.Ended.WaitAsync(Poll).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        Reply reply = running.Reply;
        tenant.Drop(reply.Outcomes is null ? [] : [job], []);
        return reply;
    }

    public Task Drop(SiloAddress coordinator, long[] jobs, long[] datasets)
    {
        tenants.GetValueOrDefault(coordinator)?.Drop(jobs, datasets);
        return Task.CompletedTask;
    }

    private bool HasLeft(SiloAddress coordinator) => Membership.CurrentSnapshot.GetSiloStatus(coordinator).IsTerminating();

    private async Task WatchTenants()
    {
        await foreach (ClusterMembershipSnapshot _ in Membership.MembershipUpdates)
        {
            if (tenants.Keys.Where(HasLeft).ToArray() is [_, ..] gone)
            {
                Evict(gone).Ignore();
            }
        }
    }

    private async Task Evict(SiloAddress[] coordinators)
    {
        await Task.WhenAll([.. coordinators.Select(coordinator => tenants.Remove(coordinator, out Tenant? tenant) ? tenant.Leave() : Task.CompletedTask)]);

        // An idle worker would not collect by itself, nor give the memory back to the system.
        await Task.Yield();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
