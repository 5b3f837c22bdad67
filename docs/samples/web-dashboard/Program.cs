// A web application with a live page at /probit and a report at /report, both under its own authorisation.
using System.Net;
using ProbitFunctional;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
builder.Configuration["AllowedHosts"] = "localhost;127.0.0.1";
builder.Services.AddAuthentication().AddCookie();

// The sample has no accounts, so it lets in this machine. Yours would say policy.RequireRole("Analyst").
builder.Services.AddAuthorizationBuilder().AddPolicy("Analysts", policy => policy.RequireAssertion(
    context => context.Resource is HttpContext { Connection.RemoteIpAddress: { } address } && IPAddress.IsLoopback(address)));

Table survey = Table.Read(Path.Combine(AppContext.BaseDirectory, "anes96.csv"));
builder.Services.AddSingleton(Glm.FromFormula("vote ~ selfLR + age + educ", survey, Family.Probit));
builder.Services.AddSingleton<LivePage>();
builder.Services.AddHostedService<SamplingJob>();

WebApplication app = builder.Build();
app.MapGet("/", () => Results.Content("""<a href="probit">Watch the chains</a>, or <a href="report">read the fit's report</a>.""", "text/html"));
app.MapLivePage("/probit", app.Services.GetRequiredService<LivePage>()).RequireAuthorization("Analysts");
app.MapGet("/report", (Model model) =>
{
    using var report = new MemoryStream();
    model.TryFit().SaveReport(report);
    return Results.Bytes(report.ToArray(), "text/html");
}).RequireAuthorization("Analysts");
app.Run();

/// <summary>Samples once, with a sampler slow enough to watch.</summary>
internal sealed class SamplingJob(Model model, LivePage page, ILogger<SamplingJob> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Posterior posterior = model.WithPrior(Prior.WeaklyInformative(model));
        var options = new SampleOptions { Sampler = Sampler.SingleSite, Stop = Stop.UntilEss(5000), CancellationToken = stoppingToken };
        Sample sample = await Task.Run(() => page.TrySample(posterior, seed: 7, options), stoppingToken);
        log.LogInformation("{Verdict}", sample.Message);
    }
}
