using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace ProbitFunctional.Dashboard.Tests;

/// <summary>Follows a page's stream and presses its Stop button, with no browser.</summary>
internal sealed class Viewer(Uri page) : IDisposable
{
    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = page };

    /// <summary>The id of the last event that was read.</summary>
    public string? Run { get; private set; }

    /// <summary>Connects, and reads until a frame passes the test.</summary>
    public async Task<JsonNode> Frame(Func<JsonNode, bool> holds)
    {
        using var patience = new CancellationTokenSource(Waiting.Patience);
        await using Stream events = await Client.GetStreamAsync("events", patience.Token);
        await foreach (SseItem<string> item in SseParser.Create(events).EnumerateAsync(patience.Token))
        {
            Run = item.EventId;
            if (JsonNode.Parse(item.Data) is { } frame && holds(frame))
            {
                return frame;
            }
        }

        throw new EndOfStreamException("The stream ended before such a frame.");
    }

    public Task<JsonNode> Frame(string status) => Frame(frame => (string?)frame["verdict"]!["status"] == status);

    public Task<HttpStatusCode> Stop(params (string Name, string? Value)[] headers) => Ask(HttpMethod.Post, "stop", [("Probit-Run", Run), .. headers]);

    public async Task<HttpStatusCode> Ask(HttpMethod method, string path, params (string Name, string? Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path);
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using HttpResponseMessage response = await Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return response.StatusCode;
    }

    public void Dispose() => Client.Dispose();
}
