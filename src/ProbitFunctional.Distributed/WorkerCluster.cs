using System.Diagnostics;

namespace ProbitFunctional.Distributed;

/// <summary>
/// The workers that read a table's parts and keep its rows. Any number of threads, tables and fits may use it at once.
/// When a worker is lost, the others read its parts again, and no result changes.
/// </summary>
public sealed class WorkerCluster : IDisposable
{
    private static readonly TimeSpan FirstWorkerLimit = TimeSpan.FromSeconds(10);

    private readonly LocalWorkers? children;
    private int isDisposed;

    private WorkerCluster(Coordinator coordinator, LocalWorkers? children) => (Coordinator, this.children) = (coordinator, children);

    internal Coordinator Coordinator { get; }

    /// <summary>Joins the workers at redis://HOST:PORT, or for local:N, starts N of them as child processes.</summary>
    /// <exception cref="BadInputException">The address or the options are wrong.</exception>
    /// <exception cref="IOException">Redis or the workers cannot be reached, or there are none.</exception>
    public static WorkerCluster Join(string address, ClusterOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(address);
        options ??= new();
        return LocalWorkers.CountIn(address) is { } count ? Start(count, options)
            : RedisAddress.IsOne(address) ? Join(new RedisCluster(address, options), options)
            : throw new BadInputException("The workers' address must be local:N, for N child processes, or redis://HOST:PORT, for a cluster.");
    }

    /// <summary>
    /// Has the workers read a folder of parts, or one file, as <see cref="Table.Read(string, ReadOptions)"/> would. The table
    /// and its models work until the cluster is disposed of. What needs a value for each row throws a
    /// <see cref="NotSupportedException"/>, and the loss of every worker an <see cref="IOException"/>.
    /// </summary>
    /// <param name="path">From the workers' root, or in full.</param>
    /// <param name="options">What is known of the format, and which columns to read.</param>
    /// <exception cref="BadInputException">A part is absent, broken or outside the root, or a worker is of another version.</exception>
    public Table Read(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return PartitionedTables.Read(Coordinator, path, options ?? new());
    }

    /// <summary>Leaves the cluster. The workers free their memory and files, and child processes end.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref isDisposed, 1) == 0)
        {
            Coordinator.Dispose();
            children?.Dispose();
        }
    }

    private static WorkerCluster Start(int count, ClusterOptions options)
    {
        if ((options.Listen ?? options.Certificate ?? (object?)options.Authorities) is not null)
        {
            throw new BadInputException(
                $"Local workers listen on the loopback address, with a certificate of their own. Leave out {Setting.Name("ClusterOptions.Listen")}, "
                + $"{Setting.Name("ClusterOptions.Certificate")} and {Setting.Name("ClusterOptions.Authorities")}.");
        }

        var children = new LocalWorkers(count, options.Command);
        IDisposable started = children;
        try
        {
            var cluster = new WorkerCluster(new(children.StartPrimary(options.CancellationToken).GetAwaiter().GetResult(), options), children);
            started = cluster;
            children.Join(cluster.Coordinator, options);
            return cluster;
        }
        catch
        {
            started.Dispose();
            throw;
        }
    }

    private static WorkerCluster Join(RedisCluster redis, ClusterOptions options)
    {
        var cluster = new WorkerCluster(new(redis.Join(null).GetAwaiter().GetResult(), options), null);
        for (var clock = Stopwatch.StartNew(); cluster.Coordinator.Workers.Length == 0;)
        {
            if (options.CancellationToken.WaitHandle.WaitOne(50) || clock.Elapsed > FirstWorkerLimit)
            {
                cluster.Dispose();
                options.CancellationToken.ThrowIfCancellationRequested();
                throw new IOException($"No worker has joined {redis.Address}. Start probit worker on each machine, with the same address.");
            }
        }

        return cluster;
    }
}
