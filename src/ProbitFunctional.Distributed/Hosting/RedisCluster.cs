using System.Net;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace ProbitFunctional.Distributed;

/// <summary>Joins members that find each other through Redis.</summary>
internal sealed class RedisCluster
{
    private readonly ClusterOptions options;
    private readonly IPEndPoint listen;
    private readonly Credentials credentials;

    /// <exception cref="BadInputException">The address or the options are wrong.</exception>
    public RedisCluster(string address, ClusterOptions options)
    {
        (Address, this.options, listen) = (RedisAddress.Parse(address), options, options.Listen ?? new(IPAddress.Loopback, 0));
        string setting = Setting.Name("ClusterOptions.Listen"), certificate = Setting.Name("ClusterOptions.Certificate");
        if (listen.Address.Equals(IPAddress.Any) || listen.Address.Equals(IPAddress.IPv6Any))
        {
            throw new BadInputException($"{setting} is {listen.Address}, but it must be the one address at which the other machines reach this one.");
        }

        credentials = options.Certificate is { } own ? new(own, options.Authorities)
            : !IPAddress.IsLoopback(listen.Address) ? throw new BadInputException($"{setting} is {listen.Address}, which other machines can reach, so it needs {certificate}.")
            : options.Authorities is not null ? throw new BadInputException($"{Setting.Name("ClusterOptions.Authorities")} needs {certificate} too.")
            : Credentials.OfUser();
    }

    public RedisAddress Address { get; }

    /// <summary>A worker on these premises, or else a coordinator.</summary>
    /// <exception cref="IOException">Redis or the other members cannot be reached.</exception>
    public async Task<Member> Join(Premises? premises)
    {
        Task<IConnectionMultiplexer> connecting = Address.Connect(options.CancellationToken);
        Member? member = null;
        try
        {
            member = new(listen, credentials, premises, null, (silo, _) => silo
                .Configure<ClusterMembershipOptions>(membership => membership.MaxJoinAttemptTime = options.JoinLimit)
                .UseRedisClustering(redis => (redis.ConfigurationOptions, redis.CreateMultiplexer) = (new(), async _ => (await connecting.ConfigureAwait(false), false))));
            await connecting.ConfigureAwait(false);
            await member.Start(options.CancellationToken).ConfigureAwait(false);
            return member;
        }
        catch
        {
            member?.Dispose();
            connecting.ContinueWith(done => done.Result.Dispose(), CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default).Ignore();
            throw;
        }
    }
}
