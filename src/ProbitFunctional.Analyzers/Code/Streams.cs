namespace ProbitFunctional.Analyzers;

/// <summary>What the rules know about the library's streams and Rx's operators. An operator that is not listed silences them.</summary>
internal static class Streams
{
    /// <summary>Operators that subscribe once, and end only when their source does.</summary>
    private static readonly ImmutableHashSet<string> Relays =
    [
        "Select", "SelectMany", "Where", "Do", "Finally", "Skip", "SkipWhile", "SkipLast", "Scan", "Buffer", "Sample", "Distinct",
        "DistinctUntilChanged", "Cast", "OfType", "Timestamp", "TimeInterval", "ObserveOn", "SubscribeOn", "AsObservable", "ToEnumerable",
    ];

    /// <summary>Operators that give nothing until their source has ended.</summary>
    private static readonly ImmutableHashSet<string> Collectors =
    [
        "ToList", "ToArray", "ToDictionary", "ToLookup", "LastAsync", "LastOrDefaultAsync", "TakeLast", "TakeLastBuffer", "Count",
        "LongCount", "Aggregate", "Sum", "Average", "Min", "Max", "MinBy", "MaxBy",
    ];

    /// <summary>Operators that subscribe once, and may end before their source does.</summary>
    private static readonly ImmutableHashSet<string> Limits =
        ["Take", "TakeWhile", "TakeUntil", "FirstAsync", "FirstOrDefaultAsync", "ElementAt", "Timeout"];

    /// <summary>Calls that subscribe, and give their result when the stream has ended.</summary>
    private static readonly ImmutableHashSet<string> Waits = ["Wait", "Last", "LastOrDefault", "ForEach", "ForEachAsync", "ToTask", "GetAwaiter", "RunAsync"];

    private static readonly string[] Endings = ["Draws", "Stop", "TimeLimit", "CancellationToken"];

    public static bool IsStream(ITypeSymbol? type) => type?.Name is "IObservable" or "IConnectableObservable";

    /// <summary>Whether the operation is a call that gives one of the library's cold streams.</summary>
    public static bool IsSource(IOperation operation) =>
        Library.Call(operation) is { TargetMethod.Name: "Iterations" or "Draws" or "Summaries" } && IsStream(operation.Type);

    /// <summary>Whether a source is endless; null if that depends on options that cannot be seen.</summary>
    public static bool? IsEndless(IInvocationOperation source) => source.TargetMethod.Name == "Iterations" ? false : source.Argument("options")?.Origin() switch
    {
        null or { ConstantValue: { HasValue: true, Value: null } } or IDefaultValueOperation => true,
        IObjectCreationOperation options => options.Initializer?.Initializers.Any(MayEnd) != true,
        _ => null,
    };

    /// <summary>Whether a source does its work inside Subscribe, as it does when it is given no scheduler.</summary>
    public static bool RunsInSubscribe(IInvocationOperation source) =>
        source.Argument("scheduler")?.Origin() is null or { ConstantValue: { HasValue: true, Value: null } } or IDefaultValueOperation;

    /// <summary>The operation, if it is a call of Rx or LINQ with a source.</summary>
    public static IInvocationOperation? Operator(IOperation? operation) =>
        operation is IInvocationOperation { TargetMethod.IsExtensionMethod: true, Arguments.Length: > 0 } call
        && call.TargetMethod.ContainingType.ToDisplayString() is "System.Reactive.Linq.Observable" or "System.Reactive.Linq.ObservableEx"
            or "System.ObservableExtensions" or "System.Reactive.Threading.Tasks.TaskObservableExtensions" or "System.Linq.Enumerable"
            ? call
            : null;

    public static IOperation Upstream(this IInvocationOperation call) => call.Arguments.First(argument => argument.Parameter?.Ordinal is 0 or null).Value;

    /// <summary>The operator that is applied to this value in the same expression.</summary>
    public static IInvocationOperation? Downstream(IOperation value) => value.Parent switch
    {
        IConversionOperation conversion => Downstream(conversion),
        IArgumentOperation { Parameter.Ordinal: 0 } argument => Operator(argument.Parent),
        _ => null,
    };

    public static bool IsRelay(this IInvocationOperation call) => Relays.Contains(call.TargetMethod.Name) && !call.CanBreakOff();

    public static bool Collects(this IInvocationOperation call) =>
        (Collectors.Contains(call.TargetMethod.Name) || Waits.Contains(call.TargetMethod.Name)) && !call.CanBreakOff();

    /// <summary>Whether each subscription to the result is one subscription to the source.</summary>
    public static bool StaysCold(this IInvocationOperation call) =>
        IsStream(call.Type) && call.TargetMethod.Name is var name && (Relays.Contains(name) || Collectors.Contains(name) || Limits.Contains(name));

    public static bool Subscribes(this IInvocationOperation call) =>
        IsStream(call.TargetMethod.Parameters[0].Type) && (call.TargetMethod.Name == "Subscribe" || Waits.Contains(call.TargetMethod.Name));

    /// <summary>A cancellation token can end a stream, and so can a function that throws.</summary>
    public static bool CanBreakOff(this IInvocationOperation call) => call.TakesToken() || call.MayThrow();

    public static bool TakesToken(this IInvocationOperation call) => call.Arguments.Any(argument => argument.Value.Type?.Name == nameof(CancellationToken));

    public static bool MayThrow(this IInvocationOperation call) => call.Arguments
        .Where(argument => call.Instance is not null || argument.Parameter?.Ordinal != 0)
        .Any(argument => argument.Descendants().Any(inner =>
            inner is IThrowOperation || (inner is IInvocationOperation check && check.TargetMethod.Name.StartsWith("Throw", StringComparison.Ordinal))));

    private static bool MayEnd(IOperation setting) =>
        setting is not ISimpleAssignmentOperation { Target: IPropertyReferenceOperation target } || Endings.Contains(target.Property.Name);
}
