using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ProbitFunctional.Dashboard;

namespace ProbitFunctional;

/// <summary>Shows a stream in a browser, or maps a live page into an ASP.NET Core application.</summary>
public static class LivePageExtensions
{
    /// <summary>Serves a page on a free port of this machine, and subscribes it to the states on another thread.</summary>
    /// <param name="states">The stream.</param>
    /// <param name="model">The model that it came from.</param>
    /// <param name="stop">The stream's stop rule, whose tolerances the plot then marks.</param>
    public static LivePage ShowLive(this IObservable<FitState> states, Model model, StopRule<FitState>? stop = null) =>
        Served(page => page.Show(states, model, stop));

    /// <summary>Serves a page on a free port of this machine, and subscribes it to the draws on another thread.</summary>
    /// <param name="draws">The stream.</param>
    /// <param name="model">The model that it came from.</param>
    public static LivePage ShowLive(this IObservable<Draw> draws, Model model) => Served(page => page.Show(draws, model));

    /// <summary>
    /// Maps the page at a route, with its stream at <c>events</c> and its Stop button at <c>stop</c> below it. What you
    /// add to the result, such as <c>RequireAuthorization</c>, holds for all three.
    /// </summary>
    /// <param name="routes">The application, or a group of its routes.</param>
    /// <param name="pattern">The page's route.</param>
    /// <param name="page">The page.</param>
    public static IEndpointConventionBuilder MapLivePage(this IEndpointRouteBuilder routes, [StringSyntax("Route")] string pattern, LivePage page)
    {
        ArgumentNullException.ThrowIfNull(page);
        return routes.MapLivePage(pattern, _ => page);
    }

    /// <summary>Maps a route such as <c>/jobs/{id}</c> to a page for each job or user.</summary>
    /// <param name="routes">The application, or a group of its routes.</param>
    /// <param name="pattern">The pages' route.</param>
    /// <param name="findPage">The page for a request, or null to answer 404.</param>
    public static IEndpointConventionBuilder MapLivePage(
        this IEndpointRouteBuilder routes, [StringSyntax("Route")] string pattern, Func<HttpContext, LivePage?> findPage)
    {
        ArgumentNullException.ThrowIfNull(routes);
        ArgumentNullException.ThrowIfNull(pattern);
        ArgumentNullException.ThrowIfNull(findPage);
        return Endpoints.Map(routes.MapGroup(pattern), findPage);
    }

    private static LivePage Served(Action<LivePage> show)
    {
        var page = LivePage.Serve();
        try
        {
            show(page);
            return page;
        }
        catch
        {
            page.Dispose();
            throw;
        }
    }
}
