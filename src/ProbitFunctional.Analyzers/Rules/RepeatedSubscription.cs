namespace ProbitFunctional.Analyzers;

/// <summary>PF0006: a cold stream in a variable is subscribed to again, on a path where it has certainly been subscribed to before.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class RepeatedSubscription() : Rule(
    Id,
    "A cold stream is subscribed to twice",
    "'{0}' is a cold stream that is already subscribed to, so its work runs again. Share it.",
    OperationKind.Invocation,
    OperationKind.Await)
{
    public const string Id = "PF0006";

    /// <summary>Later subscribers get a record of the one run.</summary>
    private const string Replay = "Replay().AutoConnect()";

    protected override void Analyze(OperationAnalysisContext context)
    {
        Subscription[] here = [.. Subscription.At(context.Operation).Where(subscription => !subscription.Variables.IsEmpty)];
        if (here.Length == 0)
        {
            return;
        }

        IOperation root = context.Operation.Ancestors().Last();
        Subscription[] all = [.. root.Descendants().SelectMany(Subscription.At)];
        foreach ((Subscription later, int index) in here.Select((subscription, index) => (subscription, index)))
        {
            Subscription[] earlier = [.. here.Take(index), .. all.Where(other => Precedes(other.Site, later.Site))];
            if (later.Variables.Find(use => earlier.Any(other => other.Passes(use.Local))) is { } shared)
            {
                string? sharing = Sharing([.. all.Where(other => other.Passes(shared.Local))], root.Uses(shared.Local));
                Remedy? remedy = sharing is null ? null : new(shared.OnlyValue()!.Syntax.GetLocation(), sharing);
                Report(context, later.Site.Syntax.GetLocation(), remedy, shared.Local.Name);
                return;
            }
        }
    }

    /// <summary>The operators that give each subscriber what it gets now, from one run; null if neither way is safe.</summary>
    private static string? Sharing(Subscription[] subscribers, IEnumerable<IOperation> uses)
    {
        // A record of an endless stream would fill the memory, and AutoConnect goes on after its subscribers have left.
        if (Streams.IsEndless(subscribers[0].Source) == false && subscribers.Any(subscriber => subscriber.ReadsAll))
        {
            return Replay;
        }

        // RefCount holds the work back until all have subscribed, so each must, and only the last may wait.
        bool allArrive = uses.All(use => subscribers.Any(subscriber => subscriber.Variables.Contains(use)))
            && subscribers.All(subscriber => subscriber.Returns || subscriber.Site == subscribers.Last().Site)
            && subscribers.Select(subscriber => StatementOf(subscriber.Site)?.Parent).Distinct().ToArray() is { Length: 1 } blocks
            && blocks[0] is not null;
        return allArrive ? FormattableString.Invariant($"Publish().RefCount({subscribers.Length})") : null;
    }

    /// <summary>Whether the first has run whenever the second does. A Dispose between them makes the second a restart, which is meant.</summary>
    private static bool Precedes(IOperation first, IOperation second) =>
        first.Syntax.Span.End <= second.Syntax.SpanStart
        && StatementOf(first)?.Parent is { } block
        && second.Ancestors().TakeWhile(holder => holder is not (IAnonymousFunctionOperation or ILocalFunctionOperation or ICatchClauseOperation)).Contains(block)
        && !block.Descendants().Any(between => between is IInvocationOperation { TargetMethod.Name: nameof(IDisposable.Dispose) }
            && between.Syntax.Span.End >= first.Syntax.Span.End && between.Syntax.Span.End <= second.Syntax.SpanStart);

    /// <summary>The statement of a block that holds the site, unless a condition in it can skip the site.</summary>
    private static IOperation? StatementOf(IOperation site) => site.Ancestors()
        .TakeWhile(holder => holder is not (IConditionalOperation or IConditionalAccessOperation or ISwitchExpressionOperation or ICoalesceOperation
            or ICoalesceAssignmentOperation or ILoopOperation or IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr }))
        .FirstOrDefault(holder => holder.Parent is IBlockOperation or ISwitchCaseOperation);
}
