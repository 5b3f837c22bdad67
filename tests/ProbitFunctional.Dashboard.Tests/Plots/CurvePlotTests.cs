using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static ProbitFunctional.Dashboard.Tests.Examples;

namespace ProbitFunctional.Dashboard.Tests;

[Collection(nameof(Browser))]
public sealed class CurvePlotTests(Browser browser) : IDisposable
{
    private const string LongName = "<b>a strain from the field, with a name that is much too long for a legend, number ";

    // At doses 1 and 100, each of eight strains has the shares 0.2 and 0.8, so its ED50 is 10.
    private static readonly Model Strains = Glm.FromFormula(
        "Dead ~ Strain + log(Dose)",
        Enumerable.Range(0, 16).Select(i => new { Strain = LongName + (i / 2), Dose = i % 2 == 0 ? 1 : 100, Dead = i % 2 == 0 ? 4 : 16, Exposed = 20 }),
        Family.Probit,
        new() { Trials = "Exposed" });

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_curve_runs_through_the_observed_shares_and_the_dose_on_a_logarithmic_scale()
    {
        JsonNode curve = FrameOf(stream => Strains.Fit().SaveReport(stream, new() { Doses = [0.5] }))["curve"]!;
        JsonNode last = curve["series"].Named("name", $"Strain={LongName}7");
        static double[] Field(JsonNode? rows, string field) => [.. rows!.AsArray().Select(row => Math.Round((double)row![field]!, 5))];
        double[] means = Field(last["margins"], "mean");

        Assert.Equal(10, curve["values"].Numbers()[20], 1e-9);
        Assert.Equal([0.2, 0.5, 0.8], [means[0], means[20], means[40]]);
        Assert.Equal([1, 100, 0.2, 0.8, 20, 20], [.. Field(last["observed"], "value"), .. Field(last["observed"], "mean"), .. Field(last["observed"], "size")]);
        Assert.Equal([10], Field(last["doses"], "mean"));
    }

    [Fact]
    public void A_row_is_shown_with_the_line_whose_held_number_is_nearest()
    {
        Fit fit = Glm.FromFormula("Y ~ X + Z", Enumerable.Range(0, 60).Select(i => new { Y = i % 7 % 2, X = i % 3, Z = i }), Family.Logit).Fit();
        JsonNode? series = FrameOf(stream => fit.SaveReport(stream, new() { At = [new("X", 1), new("Z", 0, 29)] }))["curve"]!["series"];
        Assert.Equal([15, 45], series!.AsArray().Select(line => line!["observed"]!.AsArray().Sum(dot => (double)dot!["size"]!)));
    }

    [SkippableFact]
    public async Task Many_groups_with_long_names_fit_a_phone_six_at_a_time()
    {
        Strains.WithPrior(Prior.Normal(0, 5)).TrySample(7, draws: 100).SaveReport(folder["doses.html"], new() { Doses = [0.5] });
        await using Tab tab = await browser.Open(new Uri(folder["doses.html"]), width: 390, ColorScheme.Dark);
        await tab.Plot("curve");
        ILocator names = tab.Page.Locator("#curve .legend .name");
        await Assertions.Expect(names).ToHaveCountAsync(6);

        await tab.Page.GetByLabel("The groups to draw").SelectOptionAsync("6");

        await Assertions.Expect(names).ToHaveTextAsync([$"Strain={LongName}6", $"Strain={LongName}7"]);
        Assert.Equal(8, await tab.Page.Locator("#doses tbody tr").CountAsync());
        Assert.Equal(390, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Equal(0, await tab.Page.Locator("b").CountAsync());
        Assert.Empty(tab.Console);
    }
}
