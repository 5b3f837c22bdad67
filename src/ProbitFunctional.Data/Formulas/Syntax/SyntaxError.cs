// The analyzer compiles this folder too, so it keeps to .NET Standard 2.0 and uses nothing from outside itself.
namespace ProbitFunctional.Formulas;

/// <summary>What is wrong with a formula, and which characters are at fault.</summary>
internal sealed class SyntaxError(string message, int position, int length)
{
    /// <summary>Whole sentences that say what was found and what to do, without the position.</summary>
    public string Message { get; } = message;

    /// <summary>The index of the first character at fault, from 0. It is the text's length if something is missing at the end.</summary>
    public int Position { get; } = position;

    public int Length { get; } = length;
}

/// <summary>A value, or the error that prevented it. Exactly one of the two is not null.</summary>
internal readonly struct Outcome<T>(T? value, SyntaxError? error)
    where T : class
{
    public T? Value { get; } = value;

    public SyntaxError? Error { get; } = error;
}

/// <summary>Carries an error out of a recursive descent. It never leaves this folder.</summary>
internal sealed class SyntaxException(string message, int position, int length) : Exception(message)
{
    public SyntaxException(string message, Node node)
        : this(message, node.Position, node.Length)
    {
    }

    public SyntaxError Error { get; } = new(message, position, length);

    public static Outcome<T> Catch<T>(Func<T> work)
        where T : class
    {
        try
        {
            return new(work(), null);
        }
        catch (SyntaxException failure)
        {
            return new(null, failure.Error);
        }
    }
}
