global using static ProbitFunctional.Arguments;
using System.Runtime.CompilerServices;

namespace ProbitFunctional;

/// <summary>The check that every public method makes, in a form that fits an expression.</summary>
internal static class Arguments
{
    public static T Given<T>(T value, [CallerArgumentExpression(nameof(value))] string? name = null)
        where T : class => value ?? throw new ArgumentNullException(name);
}
