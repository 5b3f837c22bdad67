using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using Microsoft.Playwright;

namespace ProbitFunctional.Dashboard.Tests;

/// <summary>An open page, with what it wrote to the console and what it asked for.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public Tab(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout((float)Waiting.Patience.TotalMilliseconds);
        page.Console += (_, message) => Console.Enqueue($"{message.Type}: {message.Text}");
        page.PageError += (_, error) => Console.Enqueue(error);
        page.Request += (_, request) => Requests.Enqueue(request.Url);
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Console { get; } = new();

    public ConcurrentQueue<string> Requests { get; } = new();

    public Task ShowsStatus(string status) => Page.Locator($"#verdict[data-status='{status}']").WaitForAsync();

    public Task<string> Text(string selector) => Page.Locator(selector).First.InnerTextAsync();

    /// <summary>A section's first plot, once it is drawn. During a run, only plots in view are.</summary>
    public async Task<ILocator> Plot(string section)
    {
        ILocator plot = Page.Locator($"#{section} .figure").First;
        await plot.EvaluateAsync("plot => plot.scrollIntoView()");
        await plot.Locator(".scatterlayer .trace").First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        return plot;
    }

    /// <summary>The horizontal values of the first line that plotly.js has drawn in a section.</summary>
    public async Task<double[]> Drawn(string section) => await (await Plot(section)).EvaluateAsync<double[]>("plot => plot.data[0].x");

    /// <summary>Asserts that a table holds the JSON's numbers: exactly in the cells' titles, and rounded in their text.</summary>
    public async Task ShowsTable(string section, JsonElement rows, params string[] fields)
    {
        await Page.Locator($"#{section} td").First.WaitForAsync();
        Assert.Equal(rows.EnumerateArray().Select(row => row.GetProperty("name").GetString()), await Page.Locator($"#{section} tbody th").AllTextContentsAsync());
        foreach (string field in fields)
        {
            double[] expected = [.. rows.EnumerateArray().Select(row => row.GetProperty(field).GetDouble())];
            Assert.Equal(expected, await Column(section, field));
            string[] texts = [.. await Page.Locator($"#{section} td[data-key='{field}']").AllTextContentsAsync()];
            Assert.All(expected.Zip(texts), cell => Assert.Equal(cell.First, Number(cell.Second), LastPlace(cell.Second)));
        }
    }

    public async Task<double[]> Column(string section, string field) =>
        [.. (await Page.Locator($"#{section} td[data-key='{field}']").EvaluateAllAsync<string[]>("cells => cells.map(cell => cell.title)")).Select(Number)];

    public async ValueTask DisposeAsync() => await Page.Context.CloseAsync();

    private static double Number(string text) => double.Parse(text.TrimStart('<'), CultureInfo.InvariantCulture);

    /// <summary>One unit in the last digit that is shown.</summary>
    private static double LastPlace(string text)
    {
        string[] parts = text.Split('e');
        int decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
        return Math.Pow(10, (parts.Length > 1 ? Number(parts[1]) : 0) - decimals);
    }
}
