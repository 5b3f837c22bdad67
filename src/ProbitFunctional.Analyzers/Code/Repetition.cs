namespace ProbitFunctional.Analyzers;

/// <summary>Code that runs once for each of several numbers: a loop's body, or a function given to <c>Select</c> or <c>Parallel.For</c>.</summary>
internal sealed class Repetition(IOperation whole, IOperation body, ISymbol? counter)
{
    public IOperation Body { get; } = body;

    /// <summary>The integer that tells the rounds apart. A while loop has none.</summary>
    public ISymbol? Counter { get; } = counter;

    /// <summary>The innermost repetition, if each of its rounds runs the operation.</summary>
    public static Repetition? Around(IOperation operation)
    {
        foreach (IOperation inner in operation.Ancestors())
        {
            switch (inner.Parent)
            {
                case IWhileLoopOperation loop when loop.Body == inner:
                    return new(loop, inner, null);
                case IForLoopOperation { Locals.Length: 1 } loop when loop.Body == inner:
                    return Counted(loop, inner, loop.Locals[0], loop.Locals[0].Type);
                case IForEachLoopOperation { LoopControlVariable: IVariableDeclaratorOperation { Symbol: var item } } loop when loop.Body == inner:
                    return Counted(loop, inner, item, item.Type);
                case IAnonymousFunctionOperation function when Taker(function) is "Select" or "SelectMany" or "For" or "ForEach" or "ForAll":
                    return function.Symbol.Parameters is { Length: 1 } only ? Counted(function, inner, only[0], only[0].Type) : null;
                case IAnonymousFunctionOperation function when Taker(function) is "Run" or "StartNew":
                    continue;
                case IAnonymousFunctionOperation or ILocalFunctionOperation or IConditionalOperation or IConditionalAccessOperation
                    or ISwitchOperation or ISwitchExpressionOperation or ICoalesceOperation or ICoalesceAssignmentOperation or ITryOperation:
                    return null;
            }
        }

        return null;
    }

    /// <summary>Whether the value is certainly the same in every round.</summary>
    public bool Keeps(IOperation value) => value switch
    {
        { ConstantValue.HasValue: true } or IDefaultValueOperation or IInstanceReferenceOperation => true,
        ILocalReferenceOperation local when Declares(local.Local) => local.OnlyValue() is { } initial && Keeps(initial),
        ILocalReferenceOperation or IParameterReferenceOperation =>
            value.Variable() is { } variable && IsImmutable(value.Type) && !Declares(variable) && !whole.Uses(variable).Any(Values.IsWrite),
        IFieldReferenceOperation field => field.Field.IsReadOnly && IsImmutable(field.Type) && field.ChildOperations.All(Keeps),
        IPropertyReferenceOperation property => Library.Owns(property.Property) && property.ChildOperations.All(Keeps),
        IInvocationOperation call => Library.Owns(call.TargetMethod) && call.ChildOperations.All(Keeps),
        IObjectCreationOperation creation => Library.Owns(creation.Type) && creation.ChildOperations.All(Keeps),
        IArgumentOperation or IConversionOperation or IObjectOrCollectionInitializerOperation or ISimpleAssignmentOperation or IWithOperation
            or ICollectionExpressionOperation or IArrayCreationOperation or IArrayInitializerOperation => value.ChildOperations.All(Keeps),
        _ => false,
    };

    private static Repetition? Counted(IOperation whole, IOperation body, ISymbol counter, ITypeSymbol type) =>
        type.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64 ? new(whole, body, counter) : null;

    /// <summary>The name of the framework's method that is given the function.</summary>
    private static string? Taker(IAnonymousFunctionOperation function) =>
        function.Parent?.Parent is IArgumentOperation { Parent: IInvocationOperation { TargetMethod: var method } }
        && method.ContainingNamespace.ToDisplayString() is "System.Linq" or "System.Threading.Tasks"
            ? method.Name
            : null;

    private static bool IsImmutable(ITypeSymbol? type) =>
        Library.Owns(type) || type?.Name == nameof(ImmutableArray) || type?.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_String;

    private bool Declares(ISymbol variable) =>
        Values.Same(variable, Counter) || variable.Locations.Any(place => place.SourceTree == whole.Syntax.SyntaxTree && whole.Syntax.Span.Contains(place.SourceSpan));
}
