namespace ProbitFunctional.Analyzers;

/// <summary>One way from a place that subscribes, up through cold operators and variables, to a stream of the library.</summary>
internal sealed class Subscription(IOperation site, IInvocationOperation source, ImmutableList<ILocalReferenceOperation> variables, bool readsAll)
{
    /// <summary>The call or the await that subscribes.</summary>
    public IOperation Site { get; } = site;

    public IInvocationOperation Source { get; } = source;

    /// <summary>The variables on the way, from the site towards the source.</summary>
    public ImmutableList<ILocalReferenceOperation> Variables { get; } = variables;

    /// <summary>Whether no operator on the way ends the stream early.</summary>
    public bool ReadsAll { get; } = readsAll;

    /// <summary>Whether the site returns without waiting for the stream's end.</summary>
    public bool Returns => Site is IInvocationOperation { TargetMethod.Name: "Subscribe" };

    /// <summary>The subscriptions that an operation makes: none, one, or through Zip and its like several.</summary>
    public static IEnumerable<Subscription> At(IOperation site)
    {
        IOperation? stream = site switch
        {
            IAwaitOperation wait when Streams.IsStream(wait.Operation.Type) => wait.Operation,
            IInvocationOperation { TargetMethod.Name: "Subscribe", Instance: { } receiver } when Streams.IsStream(receiver.Type) => receiver,
            _ when Streams.Operator(site) is { } call && call.Subscribes() => call.Upstream(),
            _ => null,
        };
        return stream is null ? [] : Trace(site, stream, [], Streams.Operator(site)?.CanBreakOff() != true);
    }

    public bool Passes(ILocalSymbol variable) => Variables.Any(use => Values.Same(use.Local, variable));

    private static IEnumerable<Subscription> Trace(IOperation site, IOperation stream, ImmutableList<ILocalReferenceOperation> variables, bool readsAll) =>
        stream.Bare() switch
        {
            ILocalReferenceOperation use when use.OnlyValue() is { } value => Trace(site, value, variables.Add(use), readsAll),
            IInvocationOperation call when Streams.IsSource(call) => [new(site, call, variables, readsAll)],
            IInvocationOperation call when Streams.Operator(call) is null => [],
            IInvocationOperation call when call.StaysCold() => Trace(site, call.Upstream(), variables, readsAll && (call.IsRelay() || call.Collects())),
            IInvocationOperation { TargetMethod.Name: "Zip" or "Merge" or "CombineLatest" or "WithLatestFrom" } call =>
                call.Inputs().SelectMany(input => Trace(site, input, variables, readsAll)).Take(2),
            _ => [],
        };
}
