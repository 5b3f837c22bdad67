using System.Reactive;
using System.Text.Json.Nodes;

namespace ProbitFunctional.Dashboard.Tests;

/// <summary>Models and runs that many tests share.</summary>
internal static class Examples
{
    public const string Formula = "vote ~ selfLR + age";

    public static string Anes { get; } = Path.Combine(AppContext.BaseDirectory, "anes96.csv");

    public static Model Votes { get; } = Glm.FromFormula(Formula, Table.Read(Anes), Family.Probit);

    public static Posterior VotePosterior { get; } = Votes.WithPrior(Prior.Normal(0, 5));

    public static Model Separated { get; } = Glm.Probit(new double[,] { { 1 }, { 2 }, { 3 }, { 4 }, { 5 }, { 6 } }, [0, 0, 0, 1, 1, 1]);

    /// <summary>A fit that runs until it is stopped, slowly enough to leave the processor to the browser.</summary>
    public static FitOptions EndlessFit => new() { Method = Method.Fisher, Stop = Stop.After(int.MaxValue), Observer = Slow<FitState>() };

    public static SampleOptions EndlessSample => new() { Draws = 500_000, Threads = 1, SummaryObserver = Slow<RunningSummary>() };

    /// <summary>The frame that a report holds.</summary>
    public static JsonNode FrameOf(Action<Stream> saveReport)
    {
        using var stream = new MemoryStream();
        saveReport(stream);
        ReadOnlySpan<byte> start = "type=\"application/json\">"u8, html = stream.ToArray();
        html = html[(html.IndexOf(start) + start.Length)..];
        return JsonNode.Parse(html[..html.IndexOf("</script>"u8)])!;
    }

    /// <summary>An array of numbers, with NaN for null.</summary>
    public static double[] Numbers(this JsonNode? array) => [.. array!.AsArray().Select(value => (double?)value ?? double.NaN)];

    public static JsonNode Named(this JsonNode? array, string field, string name) => array!.AsArray().Single(item => (string?)item![field] == name)!;

    private static IObserver<T> Slow<T>() => Observer.Create<T>(_ => Thread.Sleep(50));
}
