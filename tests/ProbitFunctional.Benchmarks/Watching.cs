using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace ProbitFunctional.Benchmarks;

/// <summary>
/// The share of its speed that a sampler on every core keeps while it is watched. The browser is the Chromium on PATH
/// or in PROBIT_CHROMIUM, and shares those cores.
/// </summary>
internal sealed class Watching
{
    private const int Pairs = 7;

    private readonly Stack<Action> cleanups = new();

    public static void Run()
    {
        var watching = new Watching();
        Action<Uri>[] viewers = [watching.OpenBrowser, address => _ = watching.Connect(address, 1 << 16).CopyToAsync(Stream.Null), address => watching.Connect(address, 1024)];
        Console.WriteLine("| Rows × coefficients | Draws a chain | In a browser | A client that reads | A client that has stalled |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: |");

        // The first has the cheapest draws, and the others the largest frames, in a short run and a long one.
        foreach ((int rows, int coefficients, int draws) in new[] { (1_000, 5, 300_000), (5_000, 60, 5_000), (5_000, 60, 40_000) })
        {
            Posterior posterior = Simulated.Draw(Family.Probit, rows, coefficients).ToModel().WithPrior(Prior.Normal(0, 2.5));
            IEnumerable<string> shares = viewers.Select(viewer => $"{100 * watching.ShareOfSpeed(posterior, new() { Draws = draws }, viewer):F0}%");
            Console.WriteLine($"| {rows:N0} × {coefficients} | {draws:N0} | {string.Join(" | ", shares)} |");
        }
    }

    private static double Seconds(Func<Sample> run)
    {
        GC.Collect();
        return Timing.Once(run).Seconds;
    }

    /// <summary>The median over pairs of runs, alone and watched, so that a machine whose speed drifts slows both alike.</summary>
    private double ShareOfSpeed(Posterior posterior, SampleOptions options, Action<Uri> viewer)
    {
        var shares = new double[Pairs];
        for (int pair = 0; pair < Pairs; pair++)
        {
            double alone = Seconds(() => posterior.TrySample(7, options));
            try
            {
                LivePage page = Attach(viewer);
                shares[pair] = alone / Seconds(() => page.TrySample(posterior, 7, options));
            }
            finally
            {
                while (cleanups.TryPop(out Action? cleanup))
                {
                    cleanup();
                }
            }

            // The page goes on working out its last frame.
            Thread.Sleep(1000);
        }

        return shares.Order().ElementAt(Pairs / 2);
    }

    private void OpenBrowser(Uri address)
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
    }

    /// <summary>Serves a new page, and waits until the viewer has asked for its stream.</summary>
    private LivePage Attach(Action<Uri> view)
    {
        var attached = new TaskCompletionSource();
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRoutingCore();
        WebApplication site = builder.Build();
        var page = new LivePage();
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
        return page;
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
