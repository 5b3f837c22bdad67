using Microsoft.CodeAnalysis.Text;

namespace ProbitFunctional.Analyzers;

/// <summary>A string that is known at compile time, with the place of its characters in the source.</summary>
internal sealed class ConstantText
{
    private readonly IOperation expression;

    private ConstantText(IOperation expression, string value) => (this.expression, Value) = (expression, value);

    public string Value { get; }

    public static ConstantText? Of(IOperation expression) => expression.Origin().ConstantValue.Value is string value ? new(expression, value) : null;

    /// <summary>The constant formula of a library call that is not expected to throw.</summary>
    public static ConstantText? FormulaOf(IOperation operation) =>
        Library.Call(operation)?.Argument("formula") is { } formula && !operation.IsExpectedToThrow() ? Of(formula) : null;

    /// <summary>The whole expression, for characters that are written elsewhere.</summary>
    public Location Place => expression.Syntax.GetLocation();

    /// <summary>Where these characters are written, if that is in one literal of this method. The end of the text is its closing quote.</summary>
    public Location? Find(int position, int length) => Find(expression.Origin(), position, length);

    private static Location? Find(IOperation text, int position, int length)
    {
        if (text is IBinaryOperation { LeftOperand.ConstantValue.Value: string left } sum)
        {
            return position < left.Length
                ? Find(sum.LeftOperand.Origin(), position, length)
                : Find(sum.RightOperand.Origin(), position - left.Length, length);
        }

        if (text.Syntax is not LiteralExpressionSyntax { Token: { Value: string value, ContainsDiagnostics: false } token } || position + length > value.Length + 1)
        {
            return null;
        }

        List<TextSpan> spans = [.. Characters(token.Text, value), new(token.Text.Length - 1, 1)];
        int last = position + Math.Max(length, 1) - 1;
        return last >= spans.Count ? null : Location.Create(
            text.Syntax.SyntaxTree, TextSpan.FromBounds(token.SpanStart + spans[position].Start, token.SpanStart + spans[last].End));
    }

    /// <summary>The part of a literal that spells each character of its value.</summary>
    private static IEnumerable<TextSpan> Characters(string literal, string value)
    {
        bool isVerbatim = literal[0] == '@', isRaw = literal.StartsWith("\"\"\"", StringComparison.Ordinal);
        int at = isVerbatim ? 2 : isRaw ? literal.TakeWhile(c => c == '"').Count() : 1;
        for (int i = 0; i < value.Length; i++)
        {
            // A raw literal leaves out its first line break and its indentation, and has no escapes.
            at = isRaw ? Math.Max(at, literal.IndexOf(value[i], at)) : at;
            int length = isRaw ? 1 : isVerbatim ? (value[i] == '"' ? 2 : 1) : EscapedLength(literal, at);
            yield return new(at, length);

            // One \U escape can spell both halves of a surrogate pair.
            at += length == 10 && char.IsHighSurrogate(value[i]) ? 0 : length;
        }
    }

    private static int EscapedLength(string literal, int at) => literal[at] != '\\' ? 1 : literal[at + 1] switch
    {
        'u' => 6,
        'U' => 10,
        'x' => 2 + literal.Skip(at + 2).Take(4).TakeWhile(Uri.IsHexDigit).Count(),
        _ => 2,
    };
}
