using System.Net;
using System.Net.Sockets;
using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace ProbitFunctional.Distributed;

/// <summary>One Orleans silo: a worker or a coordinator. It logs nothing, and has no gateway for clients.</summary>
internal sealed class Member : IDisposable
{
    private const string WorkerPrefix = "worker ";

    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource expelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Credentials credentials;
    private readonly Socket reservation;
    private readonly IHost host;
    private bool hasStarted;

    /// <param name="listen">The address, and a port or 0 for any.</param>
    /// <param name="credentials">For every connection.</param>
    /// <param name="premises">A worker's; null for a coordinator.</param>
    /// <param name="name">What messages call a worker; null for its address.</param>
    /// <param name="cluster">Chooses the table of members, given the silo's own address.</param>
    /// <exception cref="BadInputException">The address is not this machine's, or the port is taken.</exception>
    public Member(IPEndPoint listen, Credentials credentials, Premises? premises, string? name, Action<ISiloBuilder, IPEndPoint> cluster)
    {
        // Orleans answers probes on the thread pool, which adds threads only slowly above its minimum. Chains block some too.
        ThreadPool.GetMinThreads(out int threads, out int others);
        ThreadPool.SetMinThreads(Math.Max(threads, 16 + Job.MostThreads), others);

        (this.credentials, reservation) = (credentials, Reserve(listen));
        EndPoint = (IPEndPoint)reservation.LocalEndPoint!;
        Name = premises is null ? "coordinator" : WorkerPrefix + (name ?? $"at {EndPoint}");
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, NoLifetime>().AddSingleton<IFatalErrorHandler>(_ => new Expulsion(expelled));
        builder.UseOrleans(silo =>
        {
            silo.Configure<Orleans.Configuration.ClusterOptions>(options => options.ClusterId = options.ServiceId = "probit")
                .Configure<SiloOptions>(options => options.SiloName = Name)
                .Configure<EndpointOptions>(options => (options.AdvertisedIPAddress, options.SiloPort, options.GatewayPort) = (EndPoint.Address, EndPoint.Port, 0))
                .Configure<SiloMessagingOptions>(options => (options.MaxMessageBodySize, options.WaitForMessageToBeQueuedForOutboundTime) = (Array.MaxLength, TimeSpan.Zero))
                .Configure<ClusterMembershipOptions>(Tune)
                .UseTls(credentials.Secure);
            cluster(silo, EndPoint);
            if (premises is not null)
            {
                silo.AddGrainService<WorkerService>().Services.AddSingleton(premises);
            }
        });
        host = builder.Build();
    }

    /// <summary>With the commit, where the build knew it. Members of different versions could read a part differently.</summary>
    public static string Version { get; } = typeof(Member).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public string Name { get; }

    public IPEndPoint EndPoint { get; }

    public IServiceProvider Services => host.Services;

    public SiloAddress Address => field ??= Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;

    /// <summary>Ends if the others declare this silo dead.</summary>
    public Task Expelled => expelled.Task;

    public static bool IsWorker(ClusterMember member) => member.Name.StartsWith(WorkerPrefix, StringComparison.Ordinal);

    /// <exception cref="IOException">It cannot reach the other members.</exception>
    public async Task Start(CancellationToken cancellation)
    {
        try
        {
            // Linux lets the listener share the port with its reservation, so that nothing takes it in between.
            if (!OperatingSystem.IsLinux())
            {
                reservation.Dispose();
            }

            await Task.Run(() => host.StartAsync(cancellation), cancellation).WaitAsync(cancellation).ConfigureAwait(false);
            hasStarted = true;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            throw new IOException(
                credentials.HasRefused
                    ? $"The cluster's members have certificates that this one does not trust. Give them all the same {Setting.Name("ClusterOptions.Certificate")}, or the same {Setting.Name("ClusterOptions.Authorities")}."
                    : $"The {Name} could not join the cluster ({error.GetType().Name}). Every member must trust every other's certificate, and reach it at its {Setting.Name("ClusterOptions.Listen")} address; this one's is {EndPoint}.");
        }
        finally
        {
            reservation.Dispose();
        }

        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Tells the others that it leaves. If they do not answer soon, they will find out.</summary>
    public void Dispose()
    {
        reservation.Dispose();
        Task.WaitAny([Task.Run(Stop)], StopLimit);
    }

    /// <summary>The defaults take minutes to forget a process that was killed, and no other can join until they have.</summary>
    private static void Tune(ClusterMembershipOptions membership)
    {
        membership.ProbeTimeout = TimeSpan.FromSeconds(2);
        membership.TableRefreshTimeout = membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(4);
    }

    private static Socket Reserve(IPEndPoint listen)
    {
        var socket = new Socket(listen.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(listen);
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new BadInputException($"Nothing can listen at {listen}: {error.Message}. Give {Setting.Name("ClusterOptions.Listen")} an address of this machine, with a free port or none.", error);
        }
    }

    private async Task Stop()
    {
        using var limit = new CancellationTokenSource(hasStarted && !Expelled.IsCompleted ? StopLimit : TimeSpan.Zero);
        await host.StopAsync(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }

    /// <summary>The program that hosts the silo keeps its signals.</summary>
    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    /// <summary>Orleans' own handler ends the process.</summary>
    private sealed class Expulsion(TaskCompletionSource expelled) : IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => expelled.TrySetResult();
    }
}
