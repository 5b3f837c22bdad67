namespace ProbitFunctional.Analyzers;

/// <summary>
/// PF0007: each round of a loop starts the same chain. One seed for different priors or proposals is good practice, so
/// the rule is silent unless the rounds differ only in where they keep or print their result.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class RepeatedSeed() : Rule(
    Id,
    "Chains in a loop get the same seed",
    "Every round of this loop gets the seed {0}, and so the same chain. Give each its own seed, or ask one run for several chains.",
    OperationKind.Invocation)
{
    public const string Id = "PF0007";

    protected override void Analyze(OperationAnalysisContext context)
    {
        if (Library.Call(context.Operation) is not { } call
            || call.Argument("seed") is not { } seed
            || seed.Origin().ConstantValue.Value is not { } constant
            || Repetition.Around(call) is not { } loop
            || !loop.Keeps(call)
            || !RoundsAreAlike(loop, call)
            || IsTimed(call))
        {
            return;
        }

        bool canAdd = loop.Counter is { Name: not ("_" or "") } && seed.Type?.SpecialType == SpecialType.System_Int64;
        Report(context, seed.Syntax.GetLocation(), canAdd ? new(seed.Syntax.GetLocation(), loop.Counter!.Name) : null, constant);
    }

    private static bool RoundsAreAlike(Repetition loop, IInvocationOperation call) =>
        loop.Body.Descendants().Where(value => value is not IArgumentOperation && Library.Is(value.Type, "Proposal", "Posterior", "SampleOptions")).All(loop.Keeps)
        && (loop.Counter is null ? IsCollected(call) : loop.Body.Uses(loop.Counter).All(IsLabel));

    /// <summary>A loop with no counter may be a menu or a retry, unless it gathers its chains.</summary>
    private static bool IsCollected(IInvocationOperation call) => call.Ancestors().Any(holder =>
        holder is IInvocationOperation { TargetMethod.Name: "Add" } || (holder is ISimpleAssignmentOperation assignment && IsElement(assignment.Target)));

    /// <summary>Whether a use of the counter only says which chain this is.</summary>
    private static bool IsLabel(IOperation use) => use.Parent switch
    {
        IConversionOperation or IBinaryOperation { Type.SpecialType: not (SpecialType.System_String or SpecialType.System_Boolean) } => IsLabel(use.Parent),
        IInterpolationOperation or IBinaryOperation { Type.SpecialType: SpecialType.System_String } or ITupleOperation => true,
        IArgumentOperation { Parent: IInvocationOperation call } => call.TargetMethod.Name is "Write" or "WriteLine" or "AppendFormatted",
        IArgumentOperation { Parent: IPropertyReferenceOperation slot } => HoldsResult(slot),
        IArrayElementReferenceOperation slot => HoldsResult(slot),
        _ => false,
    };

    private static bool HoldsResult(IOperation slot) =>
        slot.IsWrite() || Library.Is(slot.Type, "ChainState", "Sample") || Streams.IsStream(slot.Type) || slot.Parent is IInvocationOperation { TargetMethod.Name: "Add" };

    private static bool IsElement(IOperation target) => target is IArrayElementReferenceOperation or IPropertyReferenceOperation { Property.IsIndexer: true };

    /// <summary>A benchmark repeats the same work on purpose.</summary>
    private static bool IsTimed(IInvocationOperation call) => call.Ancestors().Last().Descendants().Any(operation =>
        operation.Type?.Name == "Stopwatch" || operation is IInvocationOperation { TargetMethod.ContainingType.Name: "Stopwatch" });
}
