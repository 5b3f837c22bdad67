using Microsoft.Playwright;

namespace ProbitFunctional.Dashboard.Tests;

[Collection(nameof(Browser))]
public sealed class ReportBrowserTests(Browser browser) : IDisposable
{
    private const string Column = "</script><img src=x onerror=alert(1)>";
    private const string Level = "<b>&amp;";
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task Names_that_look_like_markup_stay_text_in_the_page_and_in_plot_labels()
    {
        string data = folder["a&lt;b.csv"];
        await File.WriteAllLinesAsync(data, [$"y,{Column},g", .. Enumerable.Range(0, 60).Select(i => $"{i % 2},{i % 7},{(i % 3 == 0 ? Level : "0a")}")]);
        Model model = Glm.FromFormula($"y ~ `{Column}` + g", Table.Read(data), Family.Logit);
        model.Fit().SaveReport(folder["fit.html"]);
        using var live = LivePage.Serve();
        live.TrySample(model.WithPrior(Prior.Normal(0, 1)), 7, new() { Draws = 200 });

        foreach (Uri address in new[] { new Uri(folder["fit.html"]), live.Address! })
        {
            await using Tab tab = await browser.Open(address);
            ILocator plot = await tab.Plot("coefficients");
            await plot.Locator(".point").Nth(1).HoverAsync(new() { Force = true });

            Assert.Equal(["(Intercept)", $"`{Column}`", $"g[{Level}]"], await tab.Page.Locator("#coefficients tbody th").AllTextContentsAsync());
            Assert.Equal($"g[{Level}]", (await plot.Locator(".ytick text").Last.TextContentAsync())!.Trim());
            Assert.StartsWith($"`{Column}`", await plot.Locator(".hovertext text").TextContentAsync(), StringComparison.Ordinal);
            Assert.Contains(Column, await tab.Text("#formula"), StringComparison.Ordinal);
            Assert.Contains("a&lt;b.csv", await tab.Text("#facts"), StringComparison.Ordinal);
            Assert.Equal(0, await tab.Page.Locator("img, b").CountAsync());
            Assert.Empty(tab.Console);
        }
    }

    [SkippableFact]
    public async Task Sixty_coefficients_fit_a_phone_in_the_dark_and_can_be_searched()
    {
        var random = new Random(1);
        string[] names = [.. Enumerable.Range(1, 59).Select(j => $"a_rather_long_name_of_a_column_{j}")];
        await File.WriteAllLinesAsync(
            folder["wide.csv"],
            [$"y,{string.Join(',', names)}", .. Enumerable.Range(0, 300).Select(i => $"{i % 2},{string.Join(',', names.Select(_ => random.Next(3)))}")]);
        Model model = Glm.FromFormula("y ~ .", Table.Read(folder["wide.csv"]), Family.Logit);
        model.WithPrior(Prior.WeaklyInformative(model)).TrySample(7, new() { Sampler = Sampler.RandomWalk, Draws = 50, BurnIn = 0 }).SaveReport(folder["wide.html"]);
        await using Tab tab = await browser.Open(new Uri(folder["wide.html"]), width: 390, ColorScheme.Dark);

        Assert.Equal(60, await tab.Page.Locator("#chains .card:visible").CountAsync());
        await tab.Page.GetByLabel("Find a coefficient").FillAsync("COLUMN_59");
        Assert.Equal([names[^1]], await tab.Page.Locator("#chains .card:visible h3").AllTextContentsAsync());

        Assert.Equal("#1a2029", await (await tab.Plot("coefficients")).EvaluateAsync<string>("plot => plot.layout.paper_bgcolor"));
        Assert.Equal(390, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(tab.Console);
    }
}
