namespace ProbitFunctional.Analyzers;

/// <summary>Recognises code that makes a call to see it refused. Such code is right, however wrong the call.</summary>
internal static class Refusals
{
    /// <summary>Parts of the names by which xunit, NUnit, MSTest and the assertion libraries expect an exception.</summary>
    private static readonly string[] Expectations = ["Throw", "Exception", "Catch", "Invoking"];

    /// <summary>Whether the operation is in a function that is given to <c>Assert.Throws</c> or its like.</summary>
    public static bool IsExpectedToThrow(this IOperation operation) => operation.Ancestors()
        .OfType<IDelegateCreationOperation>()
        .Any(function => function.Parent is IArgumentOperation { Parent: IInvocationOperation { TargetMethod: var method } }
            && Expectations.Any(method.Name.Contains));

    /// <summary>Whether the operation is tried, to see if it refuses its arguments.</summary>
    public static bool IsValidation(this IOperation statement) =>
        statement.Parent is IBlockOperation { Parent: ITryOperation attempt } block
        && attempt.Body == block
        && attempt.Catches.Any(clause => block.Operations.Length == 1 || IsAboutArguments(clause.ExceptionType));

    private static bool IsAboutArguments(ITypeSymbol? type) => type is not null && (type.Name == nameof(ArgumentException) || IsAboutArguments(type.BaseType));
}
