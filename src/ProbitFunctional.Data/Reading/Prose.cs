namespace ProbitFunctional.Data;

/// <summary>Tells text that was written for a reader from names and values.</summary>
internal static class Prose
{
    private static readonly string[] Openings = ["source", "sources", "note", "notes", "footnote", "footnotes", "copyright", "quelle", "fuente", "fonte"];

    public static int WordCount(string text) => text.Split(' ', '\n').Count(word => word.Any(char.IsLetter));

    /// <summary>Whether the text starts as a note does: "Source: …", "* provisional", "(60 rows)" or a rule.</summary>
    public static bool IsNote(string text) => text switch
    {
        // A spreadsheet's error, such as #DIV/0!, and an amount in brackets are values.
        ['#', >= 'A' and <= 'Z', .., '!' or '?' or 'A'] => false,
        ['(', ..] => WordCount(text) > 0,
        ['#' or '*' or '†' or '‡' or '©' or '[' or '¹' or '²' or '³', ..] or ['/', '/', ..] or ['`', '`', '`', ..] => true,
        _ => IsRule(text)
            || (text.IndexOf(':') is > 0 and int colon && char.IsLetter(text[colon - 1]) && (colon == text.Length - 1 || text[colon + 1] == ' '))
            || Openings.Contains(text.Split(' ')[0], StringComparer.OrdinalIgnoreCase),
    };

    /// <summary>Whether the text is a question, a sentence, or the JSON that survey tools put below a name.</summary>
    public static bool IsSentence(string text) => text is [_, _, .., '?'] or ['{', '"', .., '}'] || (text.Contains(' ') && WordCount(text) >= 4);

    /// <summary>Whether the text is a line drawn with dashes.</summary>
    public static bool IsRule(string text) => text.Length >= 3 && IsDashes(text);

    public static bool IsDashes(string text) => text.AsSpan().Trim("-=_+: ").IsEmpty;
}
