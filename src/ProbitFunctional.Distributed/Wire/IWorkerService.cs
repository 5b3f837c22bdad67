using Orleans.Runtime.Services;
using Orleans.Services;

namespace ProbitFunctional.Distributed;

/// <summary>What a coordinator asks of a worker. A call may be repeated, and none waits long.</summary>
[Alias("probit.worker")]
internal interface IWorkerService : IGrainService
{
    /// <summary>Every version must keep this call as it is.</summary>
    [Alias("version")]
    Task<string> Version();

    /// <summary>Makes room for a coordinator's pieces, until it leaves the cluster.</summary>
    /// <param name="coordinator">The caller.</param>
    /// <param name="words">Its words for the settings that messages name.</param>
    [Alias("open")]
    Task Open(SiloAddress coordinator, Dictionary<string, string> words);

    /// <summary>Starts a job if a request is given, and waits a moment for its end.</summary>
    [Alias("ask")]
    Task<Reply> Ask(SiloAddress coordinator, long job, Request? request);

    /// <summary>Cancels some jobs, and frees the pieces of some datasets.</summary>
    [Alias("drop")]
    Task Drop(SiloAddress coordinator, long[] jobs, long[] datasets);
}

/// <summary>Finds a silo's service.</summary>
internal sealed class WorkerServices(IServiceProvider services) : GrainServiceClient<IWorkerService>(services)
{
    public IWorkerService On(SiloAddress silo) => GetGrainService(silo);
}
