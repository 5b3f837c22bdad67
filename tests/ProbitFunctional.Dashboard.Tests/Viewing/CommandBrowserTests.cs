using System.Text.Json;

namespace ProbitFunctional.Dashboard.Tests;

[Collection(nameof(Browser))]
public sealed class CommandBrowserTests(Browser browser)
{
    [SkippableFact]
    public async Task A_live_fit_opened_after_its_end_shows_the_numbers_of_the_JSON()
    {
        using var command = new Command("fit", "--live", "--effects", "--se", "hc3", "--level", "0.9");
        var address = new Uri(await command.Says("Live page: "));
        JsonElement json = await command.Json();

        await using Tab tab = await browser.Open(address);

        await tab.ShowsTable("coefficients", json.GetProperty("coefficients"), "estimate", "stdError", "z", "p", "lower", "upper");
        await tab.ShowsTable("effects", json.GetProperty("effects"), "estimate", "stdError", "lower", "upper");
        Assert.Equal(json.GetProperty("iterations").GetInt32(), (await tab.Drawn("iterations"))[^1]);
        Assert.Equal(json.GetProperty("message").GetString(), await tab.Text("#message"));
        Assert.Empty(tab.Console);
    }

    [SkippableFact]
    public async Task A_report_draws_with_no_server_and_shows_the_numbers_of_the_JSON()
    {
        using var folder = new Folder();
        var report = new Uri(folder["report.html"]);
        using var command = new Command("sample", "--seed", "7", "--draws", "500", "--effects", "--report", report.LocalPath);
        JsonElement json = await command.Json();
        Assert.Equal(0, await command.Exit());

        await using Tab tab = await browser.Open(report);

        await tab.ShowsTable("coefficients", json.GetProperty("coefficients"), "mean", "sd", "mcse", "essBulk", "essTail", "rhat", "lower", "upper");
        await tab.ShowsTable("effects", json.GetProperty("effects"), "mean", "sd", "lower", "upper");
        Assert.Equal(12, await (await tab.Plot("chains")).Locator(".scatterlayer .js-line").CountAsync());
        Assert.Equal(31, await (await tab.Plot("chains")).Locator(".barlayer .point").CountAsync());
        Assert.Equal(6, await (await tab.Plot("coefficients")).Locator(".point").CountAsync());
        Assert.Equal(10, await (await tab.Plot("calibration")).Locator(".point").CountAsync());
        Assert.Equal([report.AbsoluteUri], tab.Requests);
        Assert.Empty(tab.Console);
    }
}
