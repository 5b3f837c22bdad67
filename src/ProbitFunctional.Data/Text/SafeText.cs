namespace ProbitFunctional.Data;

/// <summary>Makes users' text safe to show in a terminal and to write into a CSV file.</summary>
internal static class SafeText
{
    private const int LongestShown = 80;

    /// <summary>Shows control characters, line breaks and marks that reorder text as escapes such as \u001B.</summary>
    public static string Terminal(string text) => Text.printable(text);

    /// <summary>As <see cref="Terminal"/>, for a message whose own line breaks stay.</summary>
    public static string TerminalLines(string text) =>
        string.Join('\n', text.Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n').Select(Terminal));

    /// <summary>A name for a message: safe for a terminal, and cut short if it is very long.</summary>
    public static string Name(string text) => Terminal(text.Length <= LongestShown
        ? text
        : $"{text[..(char.IsLowSurrogate(text[LongestShown]) ? LongestShown - 1 : LongestShown)]}…");

    /// <summary>A value for a message: as <see cref="Name"/>, in double quotes.</summary>
    public static string Quote(string text) => $"\"{Name(text)}\"";

    /// <summary>
    /// One text cell of a CSV file, quoted if need be. Text that a spreadsheet would run as a formula gets an apostrophe
    /// in front. Numbers do not go through here, since a minus sign would get one.
    /// </summary>
    public static string CsvCell(string text)
    {
        string safe = Terminal(text);
        if (safe.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..])
        {
            safe = $"'{safe}";
        }

        // Where the list separator is a semicolon, a spreadsheet starts a new cell after one, even inside quotes.
        foreach (char start in "=+-@")
        {
            safe = safe.Replace($";{start}", $";'{start}", StringComparison.Ordinal);
        }

        return safe.AsSpan().ContainsAny(",;\"") || safe.AsSpan().Trim().Length < safe.Length
            ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : safe;
    }
}
