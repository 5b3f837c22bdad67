using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ProbitFunctional.Dashboard;

/// <summary>A page's own server. It reads no settings, writes no log, and leaves Ctrl+C to the program.</summary>
internal sealed class LoopbackServer(WebApplication application) : IDisposable
{
    public Uri Address { get; } = new(application.Urls.Single());

    public static LoopbackServer Start(LivePage page, int port)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(port);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(port, IPEndPoint.MaxPort);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoSignals>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));
        WebApplication application = builder.Build();
        application.Use(CheckHost);
        application.MapLivePage("/", page);
        try
        {
            Wait(() => application.StartAsync());
            return new(application);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            Wait(() => application.DisposeAsync().AsTask());
            string fault = error.InnerException is AddressInUseException ? "is in use by another program" : $"cannot be used ({error.GetBaseException().Message})";
            throw new BadInputException($"Port {port} {fault}. Choose another, or give none to get a free one.", error);
        }
    }

    public void Dispose() => Wait(async () =>
    {
        await application.StopAsync().ConfigureAwait(false);
        await application.DisposeAsync().ConfigureAwait(false);
    });

    /// <summary>On the pool, so that a caller's synchronisation context cannot deadlock it.</summary>
    private static void Wait(Func<Task> work) => Task.Run(work).GetAwaiter().GetResult();

    /// <summary>Another site can point its own name at 127.0.0.1, but its requests then carry that name. Any port will do, for SSH tunnels.</summary>
    private static Task CheckHost(HttpContext context, RequestDelegate next) =>
        context.Request.Host.Host.ToUpperInvariant() is "127.0.0.1" or "LOCALHOST" or "[::1]"
            ? next(context)
            : Endpoints.Answer(context, StatusCodes.Status400BadRequest, "This page answers only at 127.0.0.1 and localhost.");

    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
