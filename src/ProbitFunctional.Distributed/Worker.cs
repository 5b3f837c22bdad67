namespace ProbitFunctional.Distributed;

/// <summary>One machine's share of the work, as <c>probit worker</c> runs it.</summary>
public static class Worker
{
    private static readonly TimeSpan RejoinPause = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Serves any number of coordinators until <see cref="ClusterOptions.CancellationToken"/> is cancelled. It takes half
    /// of the process's heap for their rows, and keeps the rest in temporary files.
    /// </summary>
    /// <param name="root">The folder below which it may read.</param>
    /// <param name="address">redis://HOST:PORT, where the members find each other.</param>
    /// <param name="options">Where it listens, and its certificate.</param>
    /// <exception cref="BadInputException">The root, the address or the options are wrong.</exception>
    /// <exception cref="IOException">Redis or the other members cannot be reached at the start.</exception>
    public static Task RunAsync(string root, string address, ClusterOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(root);
        ArgumentNullException.ThrowIfNull(address);
        return RunAsync(new Premises(Root.At(root), Member.Version), address, options ?? new());
    }

    internal static async Task RunAsync(Premises premises, string address, ClusterOptions options)
    {
        var cluster = new RedisCluster(address, options);
        CancellationToken cancellation = options.CancellationToken;
        for (bool hasJoined = false; !cancellation.IsCancellationRequested; await Task.Delay(RejoinPause, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing))
        {
            try
            {
                using Member member = await cluster.Join(premises).ConfigureAwait(false);
                hasJoined = true;
                options.Notify?.Invoke($"The {member.Name} has joined {cluster.Address}.");
                await member.Expelled.WaitAsync(cancellation).ConfigureAwait(false);
                options.Notify?.Invoke($"The cluster took the {member.Name} for dead, so it frees its rows and joins again.");
            }
            catch (OperationCanceledException) when (hasJoined)
            {
            }
            catch (Exception error) when (hasJoined && error is IOException or BadInputException)
            {
                options.Notify?.Invoke(error.Message);
            }
        }
    }
}
