namespace ProbitFunctional.Analyzers;

/// <summary>Follows a value through conversions, and through local variables that are assigned only once.</summary>
internal static class Values
{
    public static IOperation Bare(this IOperation value) => value switch
    {
        IConversionOperation { OperatorMethod: null, ConstantValue.HasValue: false } conversion => conversion.Operand.Bare(),
        IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion => conversion.Operand.Bare(),
        _ => value,
    };

    /// <summary>The expression that gave the value, as far back as that is certain.</summary>
    public static IOperation Origin(this IOperation value) =>
        value.Bare() is ILocalReferenceOperation local && local.OnlyValue() is { } assigned ? assigned.Origin() : value.Bare();

    /// <summary>The variable's initial value, if nothing else writes to it.</summary>
    public static IOperation? OnlyValue(this ILocalReferenceOperation use)
    {
        IOperation root = use.Ancestors().Last();
        IOperation? initial = root.Descendants().OfType<IVariableDeclaratorOperation>()
            .FirstOrDefault(declarator => Same(declarator.Symbol, use.Local))?.GetVariableInitializer()?.Value;

        // Half-typed code can define a variable by itself or by a later one, and following that would never end.
        return initial?.Syntax.Span.End <= use.Syntax.SpanStart && !use.Local.IsRef && !root.Uses(use.Local).Any(IsWrite) ? initial : null;
    }

    /// <summary>The variable or parameter that the operation names.</summary>
    public static ISymbol? Variable(this IOperation operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        _ => null,
    };

    public static IEnumerable<IOperation> Uses(this IOperation scope, ISymbol variable) =>
        scope.Descendants().Where(operation => Same(operation.Variable(), variable));

    public static bool IsWrite(this IOperation use) => use.Parent switch
    {
        IAssignmentOperation assignment when assignment.Target == use => true,
        IIncrementOrDecrementOperation or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } => true,
        ITupleOperation tuple => tuple.IsWrite(),
        _ => use.Syntax.Parent is RefExpressionSyntax,
    };

    /// <summary>The operation and all that hold it, from the inside out.</summary>
    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (IOperation? holder = operation; holder is not null; holder = holder.Parent)
        {
            yield return holder;
        }
    }

    public static bool Same(ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);
}
