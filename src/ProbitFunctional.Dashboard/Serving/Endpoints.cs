using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Net.Http.Headers;

namespace ProbitFunctional.Dashboard;

/// <summary>The page, its stream and its Stop button.</summary>
internal static class Endpoints
{
    /// <summary>A browser lets another site send a header of its own only after asking, so no form can press Stop.</summary>
    private const string RunHeader = "Probit-Run";

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    /// <summary>Proxies close a connection that is silent for long.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(15);

    public static RouteGroupBuilder Map(RouteGroupBuilder group, Func<HttpContext, LivePage?> findPage)
    {
        RequestDelegate Guarded(Func<HttpContext, LivePage, Task> handle, bool isPrivate) => context =>
        {
            context.Response.Headers.XContentTypeOptions = "nosniff";
            if (isPrivate && !IsFromThePage(context.Request))
            {
                return Answer(context, StatusCodes.Status403Forbidden, "Only the page itself may ask for this.");
            }

            return findPage(context) is { Closing.IsCancellationRequested: false } page
                ? handle(context, page)
                : Answer(context, StatusCodes.Status404NotFound, "There is no such page.");
        };

        group.MapGet("", Guarded((context, _) => SendPage(context), isPrivate: false));
        group.MapGet("events", Guarded(SendEvents, isPrivate: true));
        group.MapPost("stop", Guarded(Stop, isPrivate: true));
        return group;
    }

    public static Task Answer(HttpContext context, int status, string text) => Results.Text(text, statusCode: status).ExecuteAsync(context);

    /// <summary>This holds even where the application's CORS policy lets every site in.</summary>
    private static bool IsFromThePage(HttpRequest request)
    {
        if (request.Headers["Sec-Fetch-Site"] is { Count: > 0 } site)
        {
            return site == "same-origin" || site == "none";
        }

        // Browsers send that header only over HTTPS and to loopback. A program sends neither header.
        return request.Headers.Origin.Count == 0
            || (Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out Uri? origin)
                && string.Equals(origin.Authority, request.Host.Value, StringComparison.OrdinalIgnoreCase));
    }

    private static Task SendPage(HttpContext context)
    {
        context.Response.Headers.ContentSecurityPolicy = $"{Document.LivePolicy}; frame-ancestors 'self'";
        context.Response.Headers.CacheControl = "private, no-cache";
        return Results.Bytes(Document.Live, "text/html; charset=utf-8", entityTag: new EntityTagHeaderValue($"\"{Document.LiveHash}\"")).ExecuteAsync(context);
    }

    private static async Task SendEvents(HttpContext context, LivePage page)
    {
        HttpResponse response = context.Response;
        response.ContentType = "text/event-stream";
        response.Headers.CacheControl = "no-store";
        response.Headers.ContentEncoding = "identity";
        response.Headers["X-Accel-Buffering"] = "no";
        context.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();

        // An open stream would otherwise hold up the application's shutdown.
        CancellationToken stopping = context.RequestServices.GetService<IHostApplicationLifetime>()?.ApplicationStopping ?? default;
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping, page.Closing);
        try
        {
            byte[]? sent = null;
            for (TimeSpan silence = TimeSpan.Zero; ; silence += Poll)
            {
                byte[] latest = await page.Feed.LatestAsync(ending.Token).ConfigureAwait(false);
                if (latest != sent || silence >= LongestSilence)
                {
                    // A viewer that does not read waits here, and asks for no more frames.
                    await response.Body.WriteAsync(latest != sent ? latest : ":\n\n"u8.ToArray(), ending.Token).ConfigureAwait(false);
                    await response.Body.FlushAsync(ending.Token).ConfigureAwait(false);
                    (sent, silence) = (latest, TimeSpan.Zero);
                }

                await Task.Delay(Poll, ending.Token).ConfigureAwait(false);
            }
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // The viewer has left, or the server is closing.
        }
    }

    private static Task Stop(HttpContext context, LivePage page)
    {
        if (page.Feed.Current is not { } run || context.Request.Headers[RunHeader] != run.Id)
        {
            return Answer(context, StatusCodes.Status409Conflict, $"The {RunHeader} header must hold the id of the stream's latest event.");
        }

        run.Stop();
        return Answer(context, StatusCodes.Status202Accepted, "Stopping.");
    }
}
