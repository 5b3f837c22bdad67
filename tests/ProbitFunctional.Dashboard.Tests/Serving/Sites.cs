using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace ProbitFunctional.Dashboard.Tests;

/// <summary>A user's own web application, on a free loopback port.</summary>
internal static class Sites
{
    public static async Task<WebApplication> Start(Action<WebApplication> map, Action<IServiceCollection>? add = null)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRouting();
        add?.Invoke(builder.Services);
        WebApplication application = builder.Build();
        map(application);
        await application.StartAsync();
        return application;
    }

    public static Uri Address(this WebApplication application, string path = "") => new(new Uri(application.Urls.Single()), path);
}
