namespace ProbitFunctional.Analyzers;

/// <summary>PF0002: something waits for the end of a stream that has none, or for a subscription inside which it runs.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class EndlessStream() : Rule(
    Id,
    "An endless stream is awaited, collected or run inside Subscribe",
    "'{0}' {1}",
    OperationKind.Invocation,
    OperationKind.Await)
{
    public const string Id = "PF0002";

    /// <summary>The word of a remedy whose place is the call that needs a scheduler.</summary>
    public const string Scheduler = "scheduler";

    private const string Waits = "waits for the end of a stream of draws that has none. End it with Take, or with Draws or Stop in its options.";

    protected override void Analyze(OperationAnalysisContext context)
    {
        (IOperation? stream, string name) = context.Operation switch
        {
            IAwaitOperation wait => (wait.Operation, "await"),
            _ when Streams.Operator(context.Operation) is { } call && call.Collects() && !IsEndedLater(call) => (call.Upstream(), call.TargetMethod.Name),
            _ => (null, ""),
        };
        if (stream is not null && IsEndless(stream) && !stream.IsExpectedToThrow())
        {
            Report(context, context.Operation.Syntax.GetLocation(), new(stream.Syntax.GetLocation()), name, Waits);
        }
        else if (context.Operation is IInvocationOperation site && BlockingSource(Subscribed(site)) is { } source && !site.IsExpectedToThrow())
        {
            string advice = "never returns, since the endless stream runs inside Subscribe, before a token or a disposal can reach it. "
                + $"Use {source.TargetMethod.Name}Async with await foreach, or give {source.TargetMethod.Name} a scheduler.";
            Report(context, site.Syntax.GetLocation(), new(source.Syntax.GetLocation(), Scheduler), site.TargetMethod.Name, advice);
        }
    }

    /// <summary>The stream of a call that expects its subscription to return while the stream goes on.</summary>
    private static IOperation? Subscribed(IInvocationOperation site) => site switch
    {
        _ when site.MayThrow() => null,
        { TargetMethod.Name: "Subscribe", Instance: { } receiver } => receiver,
        _ when Streams.Operator(site) is null => null,
        { TargetMethod.Name: "Subscribe" } => site.Upstream(),
        { TargetMethod.Name: "ToEnumerable" } when !IsCollectedLater(site) => site.Upstream(),
        _ => site.Subscribes() && site.TakesToken() ? site.Upstream() : null,
    };

    /// <summary>A collector that nothing ends has its own warning.</summary>
    private static IInvocationOperation? BlockingSource(IOperation? stream) => stream?.Origin() switch
    {
        IInvocationOperation call when Streams.IsSource(call) => Streams.IsEndless(call) == true && Streams.RunsInSubscribe(call) ? call : null,
        IInvocationOperation { TargetMethod.Name: not "SubscribeOn" } call
            when Streams.Operator(call) is not null && (call.IsRelay() || (call.Collects() && IsEndedLater(call))) => BlockingSource(call.Upstream()),
        _ => null,
    };

    private static bool IsCollectedLater(IInvocationOperation call) =>
        Streams.Downstream(call) is { } next && (next.Collects() || (next.IsRelay() && IsCollectedLater(next)));

    private static bool IsEndless(IOperation stream) => stream.Origin() is IInvocationOperation call && (Streams.IsSource(call)
        ? Streams.IsEndless(call) == true
        : Streams.Operator(call)?.IsRelay() == true && IsEndless(call.Upstream()));

    /// <summary>A later operator, such as Timeout or one with a cancellation token, may give up waiting.</summary>
    private static bool IsEndedLater(IInvocationOperation call) => Streams.IsStream(call.Type)
        && Streams.Downstream(call) is { } next
        && (next.CanBreakOff() || !(next.IsRelay() || next.Collects() || next.Subscribes()) || IsEndedLater(next));
}
