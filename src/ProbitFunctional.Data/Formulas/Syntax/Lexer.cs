using System.Globalization;
using System.Text;

namespace ProbitFunctional.Formulas;

internal enum TokenKind
{
    Word,
    Backticked,
    Quoted,
    Number,
    Symbol,
    End,
}

internal readonly struct Token(TokenKind kind, string text, int position, int length)
{
    public TokenKind Kind { get; } = kind;

    public string Text { get; } = text;

    public int Position { get; } = position;

    public int Length { get; } = length;

    public int End => Position + Length;

    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;

    public SyntaxException Fault(string message) => new(message, Position, Length);
}

/// <summary>Cuts a formula into tokens, one at a time.</summary>
internal sealed class Lexer(string text)
{
    // Longer symbols come before those that they begin with.
    private static readonly string[] Symbols =
        ["%in%", "%/%", "%%", "**", "==", "!=", "<=", ">=", "~", "+", "-", "*", "/", ":", "^", "(", ")", ",", "<", ">", "!", "&", "|", "="];

    private int at;

    /// <summary>Whether a column of this name can be written without backticks.</summary>
    public static bool IsPlainName(string name) =>
        name.Length > 0 && name is not ("." or "TRUE" or "FALSE") && StartsWord(name, 0) && name.All(ContinuesWord);

    public Token Next()
    {
        Skip(char.IsWhiteSpace);
        int start = at;
        if (at == text.Length)
        {
            return new(TokenKind.End, "", start, 0);
        }

        if (StartsWord(text, at))
        {
            return Word();
        }

        return text[at] switch
        {
            '`' => Enclosed(TokenKind.Backticked),
            '"' or '\'' => Enclosed(TokenKind.Quoted),
            '.' or (>= '0' and <= '9') => Number(),
            _ => Symbol(),
        };
    }

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    private static bool StartsWord(string text, int at) =>
        char.IsLetter(text[at]) || text[at] == '_' || (text[at] == '.' && !(at + 1 < text.Length && IsDigit(text[at + 1])));

    private static bool ContinuesWord(char c) =>
        char.IsLetterOrDigit(c) || c is '.' or '_'
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private void Skip(Func<char, bool> wanted)
    {
        while (at < text.Length && wanted(text[at]))
        {
            at++;
        }
    }

    private Token Taken(TokenKind kind, int start) => new(kind, text.Substring(start, at - start), start, at - start);

    /// <summary>A function may have its package before it, as in splines::ns.</summary>
    private Token Word()
    {
        int start = at;
        Skip(ContinuesWord);
        if (at + 2 < text.Length && text[at] == ':' && text[at + 1] == ':' && StartsWord(text, at + 2))
        {
            at += 2;
            Skip(ContinuesWord);
        }

        return Taken(TokenKind.Word, start);
    }

    /// <summary>Takes letters too, so that the parser can say that 2nd is neither a number nor a name.</summary>
    private Token Number()
    {
        int start = at;
        Skip(c => IsDigit(c) || c == '.');
        if (at + 2 < text.Length && text[at] is 'e' or 'E' && text[at + 1] is '+' or '-' && IsDigit(text[at + 2]))
        {
            at += 2;
        }

        Skip(ContinuesWord);
        return Taken(TokenKind.Number, start);
    }

    private Token Symbol()
    {
        int start = at;
        string symbol = Array.Find(Symbols, s => string.CompareOrdinal(text, start, s, 0, s.Length) == 0)
            ?? throw new SyntaxException(
                $"{FormulaPrinter.Quote(text.Substring(start, 1))} has no meaning in a formula. If it is part of a column's name, put the name in backticks.",
                start,
                1);
        at += symbol.Length;
        return new(TokenKind.Symbol, symbol == "**" ? "^" : symbol, start, symbol.Length);
    }

    private Token Enclosed(TokenKind kind)
    {
        int start = at;
        char quote = text[at++];
        var value = new StringBuilder();
        while (at < text.Length && text[at] != quote)
        {
            char c = text[at++];
            value.Append(c == '\\' && at < text.Length ? Escaped() : c);
        }

        if (at == text.Length)
        {
            throw new SyntaxException($"This {quote} is never closed. Add the closing {quote}.", start, 1);
        }

        at++;
        return new(kind, value.ToString(), start, at - start);
    }

    private char Escaped()
    {
        char c = text[at++];
        if (c == 'u' && at + 4 <= text.Length && text.Substring(at, 4).All(Uri.IsHexDigit))
        {
            at += 4;
            return (char)Convert.ToInt32(text.Substring(at - 4, 4), 16);
        }

        return c switch
        {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            '\\' or '`' or '"' or '\'' => c,
            _ => throw new SyntaxException(@"This backslash starts no known escape. Write \\ for a backslash.", at - 2, 2),
        };
    }
}
