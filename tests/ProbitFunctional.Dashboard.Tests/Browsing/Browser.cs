using Microsoft.Playwright;

namespace ProbitFunctional.Dashboard.Tests;

/// <summary>One Chromium for all tests that need it: the one that PROBIT_CHROMIUM names, or else the one on PATH.</summary>
public sealed class Browser : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];
    private IPlaywright? playwright;
    private IBrowser? chromium;

    public async Task InitializeAsync()
    {
        string? path = Environment.GetEnvironmentVariable("PROBIT_CHROMIUM") is { Length: > 0 } named ? named : OnPath();
        if (path is not null)
        {
            playwright = await Playwright.CreateAsync();
            chromium = await playwright.Chromium.LaunchAsync(new()
            {
                ExecutablePath = path,
                Args = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
            });
        }
    }

    public async Task DisposeAsync()
    {
        await (chromium?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }

    /// <summary>Opens an address in a window of its own. With no browser, the test is skipped, or fails if one is required.</summary>
    internal async Task<Tab> Open(Uri address, int width = 1280, ColorScheme scheme = ColorScheme.Light)
    {
        const string Reason = "No Chromium was found. Put chromium on PATH, or set PROBIT_CHROMIUM to the path of one.";
        Assert.False(chromium is null && Environment.GetEnvironmentVariable("PROBIT_REQUIRE_BROWSER") == "1", Reason);
        Skip.If(chromium is null, Reason);
        var tab = new Tab(await chromium.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 900 }, ColorScheme = scheme }));
        await tab.Page.GotoAsync(address.AbsoluteUri);
        return tab;
    }

    private static string? OnPath() => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
        .FirstOrDefault(File.Exists);
}

[CollectionDefinition(nameof(Browser))]
public sealed class SharedBrowser : ICollectionFixture<Browser>;
