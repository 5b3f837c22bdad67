using System.Net;
using System.Reactive.Subjects;
using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace ProbitFunctional.Dashboard.Tests;

public sealed class EndpointsTests : IDisposable
{
    private readonly Subject<FitState> stream = new();
    private readonly LivePage page = new();

    public EndpointsTests() => page.Show(stream, Examples.Votes);

    public void Dispose()
    {
        page.Dispose();
        stream.Dispose();
    }

    [Fact]
    public async Task The_applications_authorisation_guards_the_page_the_stream_and_Stop()
    {
        await using WebApplication site = await Sites.Start(
            application => application.MapLivePage("/runs", page).RequireAuthorization(),
            services => services.AddAuthorization().AddWebEncoders().AddSingleton(TimeProvider.System)
                .AddAuthenticationCore(options => options.AddScheme<UserHeader>("header", null)));
        using var viewer = new Viewer(site.Address("runs/"));
        async Task<HttpStatusCode[]> TryAll() => [await viewer.Ask(HttpMethod.Get, ""), await viewer.Ask(HttpMethod.Get, "events"), await viewer.Stop()];
        viewer.Client.DefaultRequestHeaders.Add("User", "analyst");
        await viewer.Frame("running");

        viewer.Client.DefaultRequestHeaders.Clear();
        Assert.All(await TryAll(), status => Assert.Equal(HttpStatusCode.Unauthorized, status));
        Assert.True(stream.HasObservers);

        viewer.Client.DefaultRequestHeaders.Add("User", "analyst");
        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.OK, HttpStatusCode.Accepted], await TryAll());
        Assert.False(stream.HasObservers);
    }

    [Theory]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "null")]
    public async Task A_request_from_another_site_is_refused_even_where_CORS_lets_every_site_in(string header, string value)
    {
        await using WebApplication site = await Sites.Start(
            application =>
            {
                application.UseCors(policy => policy.AllowAnyOrigin().AllowAnyHeader().AllowAnyMethod());
                application.MapLivePage("/", page);
            },
            services => services.AddCors());
        using var viewer = new Viewer(site.Address());
        await viewer.Frame("running");

        Assert.Equal(HttpStatusCode.Forbidden, await viewer.Ask(HttpMethod.Get, "events", (header, value)));
        Assert.Equal(HttpStatusCode.Forbidden, await viewer.Stop((header, value)));
        Assert.Equal(HttpStatusCode.Conflict, await viewer.Ask(HttpMethod.Post, "stop"));
        Assert.True(stream.HasObservers);
        Assert.Equal(HttpStatusCode.Accepted, await viewer.Stop(("Origin", site.Urls.Single())));
    }

    [Fact]
    public async Task Each_job_has_its_own_page_and_an_unknown_one_has_none()
    {
        await using WebApplication site = await Sites.Start(
            application => application.MapLivePage("/jobs/{id}", context => context.Request.RouteValues["id"] is "7" ? page : null));
        using var viewer = new Viewer(site.Address("jobs/"));

        Assert.Equal(HttpStatusCode.OK, await viewer.Ask(HttpMethod.Get, "7/events"));
        Assert.Equal(HttpStatusCode.NotFound, await viewer.Ask(HttpMethod.Get, "8/events"));
    }

    [Fact]
    public async Task An_open_stream_ends_when_the_application_begins_to_stop()
    {
        await using WebApplication site = await Sites.Start(application => application.MapLivePage("/", page));
        using var viewer = new Viewer(site.Address());
        using var events = new StreamReader(await viewer.Client.GetStreamAsync("events"));

        site.Lifetime.StopApplication();

        Assert.EndsWith("}\n\n", await events.ReadToEndAsync().WaitAsync(Waiting.Patience), StringComparison.Ordinal);
    }

    private sealed class UserHeader(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(Request.Headers.ContainsKey("User")
            ? AuthenticateResult.Success(new(new ClaimsPrincipal(new ClaimsIdentity(Scheme.Name)), Scheme.Name))
            : AuthenticateResult.NoResult());
    }
}
