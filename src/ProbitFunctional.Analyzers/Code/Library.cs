namespace ProbitFunctional.Analyzers;

/// <summary>Recognises the library's symbols and calls.</summary>
internal static class Library
{
    /// <summary>By assembly, since a user's own code may have any name and namespace.</summary>
    public static bool Owns(ISymbol? symbol) =>
        symbol?.ContainingAssembly?.Name is "ProbitFunctional" or "ProbitFunctional.Core" or "ProbitFunctional.Data"
            or "ProbitFunctional.Testing" or "ProbitFunctional.Dashboard";

    /// <summary>Whether the type is one of the library's, with one of these names.</summary>
    public static bool Is(ITypeSymbol? type, params string[] names) => Owns(type) && names.Contains(type!.Name);

    /// <summary>The operation, if it is a call of the library.</summary>
    public static IInvocationOperation? Call(IOperation? operation) =>
        operation is IInvocationOperation call && Owns(call.TargetMethod) ? call : null;

    /// <summary>The value given for a parameter, if the method has it.</summary>
    public static IOperation? Argument(this IInvocationOperation call, string parameter) =>
        call.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == parameter)?.Value;

    /// <summary>The receiver and the arguments.</summary>
    public static IEnumerable<IOperation> Inputs(this IInvocationOperation call) =>
        call.Arguments.Select(argument => argument.Value).Prepend(call.Instance).OfType<IOperation>();
}
