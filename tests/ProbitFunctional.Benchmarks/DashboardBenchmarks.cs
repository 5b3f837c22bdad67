using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.Sockets;
using BenchmarkDotNet.Attributes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace ProbitFunctional.Benchmarks;

/// <summary>
/// What watching costs a sampler that uses every core. A ratio of 1.25 is 80% of the speed. The browser is the Chromium
/// on PATH or in PROBIT_CHROMIUM, and shares those cores.
/// </summary>
[WarmupCount(1)]
[IterationCount(5)]
[InvocationCount(1, 1)]
[SuppressMessage("Design", "CA1001", Justification = "Detach disposes the page after each run.")]
public class DashboardBenchmarks
{
    private readonly Stack<Action> cleanups = new();
    private Posterior posterior = null!;
    private LivePage page = null!;

    /// <summary>The first has the cheapest draws, and the others the largest frames, in a short run and a long one.</summary>
    public static IEnumerable<(int Rows, int Coefficients, int Draws)> Sizes => [(1_000, 5, 300_000), (5_000, 60, 5_000), (5_000, 60, 40_000)];

    [ParamsSource(nameof(Sizes))]
    public (int Rows, int Coefficients, int Draws) Size { get; set; }

    private SampleOptions Options => new() { Draws = Size.Draws };

    [GlobalSetup]
    public void Simulate() => posterior = Simulated.Draw(Family.Probit, Size.Rows, Size.Coefficients).ToModel().WithPrior(Prior.Normal(0, 2.5));

    [IterationSetup(Target = nameof(InABrowser))]
    public void OpenBrowser() => Attach(address =>
    {
        DirectoryInfo profile = Directory.CreateTempSubdirectory("probit-chromium");
        string[] arguments =
        [
            "--headless", "--window-size=1280,1000", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync", $"--user-data-dir={profile.FullName}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(), address.AbsoluteUri,
        ];
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("PROBIT_CHROMIUM") ?? "chromium", arguments) { RedirectStandardError = true };
        Process browser = Process.Start(start)!;
        browser.BeginErrorReadLine();
        cleanups.Push(() =>
        {
            browser.Kill(entireProcessTree: true);
            browser.WaitForExit();
            browser.Dispose();
            profile.Delete(recursive: true);
        });
    });

    [IterationSetup(Target = nameof(WithAReadingClient))]
    public void ConnectAndRead() => Attach(address => _ = Connect(address, 1 << 16).CopyToAsync(Stream.Null));

    [IterationSetup(Target = nameof(WithAStalledClient))]
    public void ConnectAndStall() => Attach(address => Connect(address, 1024));

    [IterationCleanup]
    public void Detach()
    {
        while (cleanups.TryPop(out Action? cleanup))
        {
            cleanup();
        }
    }

    [Benchmark(Baseline = true)]
    public Sample Alone() => posterior.TrySample(7, Options);

    [Benchmark]
    public Sample InABrowser() => page.TrySample(posterior, 7, Options);

    [Benchmark]
    public Sample WithAReadingClient() => page.TrySample(posterior, 7, Options);

    [Benchmark]
    public Sample WithAStalledClient() => page.TrySample(posterior, 7, Options);

    /// <summary>Serves a new page, and waits until the viewer has asked for its stream.</summary>
    private void Attach(Action<Uri> view)
    {
        var attached = new TaskCompletionSource();
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRoutingCore();
        WebApplication site = builder.Build();
        page = new LivePage();
        site.MapLivePage("/", context =>
        {
            if (context.Request.Path == "/events")
            {
                attached.TrySetResult();
            }

            return page;
        });
        site.StartAsync().Wait();
        cleanups.Push(() => site.DisposeAsync().AsTask().Wait());
        view(new Uri(site.Urls.Single()));
        cleanups.Push(page.Dispose);
        attached.Task.WaitAsync(TimeSpan.FromMinutes(1)).Wait();

        // A browser goes on starting up for a while after it has loaded the page.
        Thread.Sleep(2000);
    }

    private NetworkStream Connect(Uri address, int buffer)
    {
        var client = new TcpClient { ReceiveBufferSize = buffer };
        cleanups.Push(client.Dispose);
        client.Connect(IPAddress.Loopback, address.Port);
        client.GetStream().Write("GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n"u8);
        return client.GetStream();
    }
}
