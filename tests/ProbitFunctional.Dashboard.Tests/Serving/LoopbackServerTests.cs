using System.Net;
using System.Net.NetworkInformation;

namespace ProbitFunctional.Dashboard.Tests;

public sealed class LoopbackServerTests
{
    [Fact]
    public void The_server_listens_on_loopback_only_and_until_it_is_disposed()
    {
        using var page = LivePage.Serve();
        IEnumerable<IPAddress> Listeners() =>
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(end => end.Port == page.Address!.Port).Select(end => end.Address);

        Assert.Equal([IPAddress.Loopback], Listeners());
        page.Dispose();
        Assert.Empty(Listeners());
    }

    [Theory]
    [InlineData("localhost:9000", HttpStatusCode.OK)]
    [InlineData("127.0.0.1", HttpStatusCode.OK)]
    [InlineData("other.example", HttpStatusCode.BadRequest)]
    [InlineData("localhost.other.example", HttpStatusCode.BadRequest)]
    public async Task Only_a_request_for_a_loopback_name_is_answered(string host, HttpStatusCode expected)
    {
        using var page = LivePage.Serve();
        using var viewer = new Viewer(page.Address!);

        Assert.Equal(expected, await viewer.Ask(HttpMethod.Get, "", ("Host", host)));
        Assert.Equal(expected, await viewer.Ask(HttpMethod.Get, "events", ("Host", host)));
    }

    [Fact]
    public void A_port_in_use_is_named_with_what_to_do()
    {
        using var first = LivePage.Serve();

        BadInputException error = Assert.Throws<BadInputException>(() => LivePage.Serve(first.Address!.Port));

        Assert.StartsWith($"Port {first.Address!.Port} is in use by another program. Choose another", error.Message, StringComparison.Ordinal);
    }
}
