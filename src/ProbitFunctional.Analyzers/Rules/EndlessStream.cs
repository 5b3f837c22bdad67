namespace ProbitFunctional.Analyzers;

/// <summary>PF0002: something waits for the end of a stream that has none.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class EndlessStream() : Rule(
    Id,
    "An endless stream is awaited or collected",
    "'{0}' waits for the end of a stream of draws that has none. End it with Take, or with Draws or Stop in its options.",
    OperationKind.Invocation,
    OperationKind.Await)
{
    public const string Id = "PF0002";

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
            Report(context, context.Operation.Syntax.GetLocation(), new(stream.Syntax.GetLocation()), name);
        }
    }

    private static bool IsEndless(IOperation stream) => stream.Origin() is IInvocationOperation call && (Streams.IsSource(call)
        ? Streams.IsEndless(call) == true
        : Streams.Operator(call)?.IsRelay() == true && IsEndless(call.Upstream()));

    /// <summary>A later operator, such as Timeout or one with a cancellation token, may give up waiting.</summary>
    private static bool IsEndedLater(IInvocationOperation call) => Streams.IsStream(call.Type)
        && Streams.Downstream(call) is { } next
        && (next.CanBreakOff() || !(next.IsRelay() || next.Collects() || next.Subscribes()) || IsEndedLater(next));
}
