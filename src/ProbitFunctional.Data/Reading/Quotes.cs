namespace ProbitFunctional.Data;

/// <summary>
/// Finds where records end. A quote opens a field only at the field's start, as in spreadsheets. Sep takes any quote for
/// an opening one, and would join the rows between 5'10" and 6'1"; so other quotes are masked before it sees them.
/// </summary>
internal static class Quotes
{
    private const char Masked = '\u0002';

    /// <summary>Returns the length of the whole records at the start of the bytes, and masks stray quotes.</summary>
    /// <param name="bytes">Text from the start of a record.</param>
    /// <param name="separator">What parts the fields.</param>
    /// <param name="isLast">Whether the file ends here.</param>
    /// <param name="open">Where the record after those has a quote that is not closed, or -1.</param>
    /// <param name="isBroken">Whether no more text could close it.</param>
    public static int WholeRecords(Span<byte> bytes, Separator separator, bool isLast, out int open, out bool isBroken)
    {
        if (!isLast)
        {
            // A carriage return at the very end may be half of a line end.
            bytes = bytes[..(bytes[..^(bytes[^1] == '\r' ? 1 : 0)].LastIndexOfAny("\r\n"u8) + 1)];
        }

        byte delimiter = (byte)separator.Character;
        int recordStart = 0;
        int position = 0;
        while ((open = Next(bytes, position)) >= 0)
        {
            int lineEnd = open - position < 2 && (open == position || bytes[position] == delimiter) ? -1 : bytes[position..open].LastIndexOfAny("\r\n"u8);
            recordStart = lineEnd < 0 ? recordStart : position + lineEnd + 1;
            if (!IsFieldEdge(bytes, open, -1, delimiter))
            {
                bytes[open] = (byte)Masked;
                position = open + 1;
                continue;
            }

            int close = Next(bytes, open + 1);
            while (close >= 0 && close + 1 < bytes.Length && bytes[close + 1] == '"')
            {
                close = Next(bytes, close + 2);
            }

            if (close < 0 || (!IsFieldEdge(bytes, close, 1, delimiter) && bytes[open..close].ContainsAny("\r\n"u8)))
            {
                isBroken = close >= 0 || isLast;
                return recordStart;
            }

            position = close + 1;
        }

        isBroken = false;
        return bytes.Length;
    }

    /// <summary>A field's text, without its padding and quotes.</summary>
    public static ReadOnlySpan<char> Content(ReadOnlySpan<char> field)
    {
        field = Trim(field);
        if (field.Contains(Masked))
        {
            field = field.ToString().Replace(Masked, '"');
        }

        if (field is not (['"', .., '"'] or ['=', '"', .., '"']))
        {
            return field;
        }

        // ="007" is how exports keep a spreadsheet from dropping the zeros.
        field = Trim(field[(field[0] == '=' ? 2 : 1)..^1]);
        return field.ContainsAny('"', '\r')
            ? field.ToString().Replace("\"\"", "\"", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal)
            : field;
    }

    /// <summary>The number of line ends, of any of the three kinds.</summary>
    public static int CountLines(ReadOnlySpan<byte> bytes)
    {
        int lines = bytes.Count((byte)'\n');
        for (int at; (at = bytes.IndexOf((byte)'\r')) >= 0; bytes = bytes[(at + 1)..])
        {
            lines += at + 1 < bytes.Length && bytes[at + 1] == '\n' ? 0 : 1;
        }

        return lines;
    }

    /// <summary>The lines that a record takes up. Sep's own count is one too high for the first record.</summary>
    public static int LinesOf(ReadOnlySpan<char> record) =>
        record.ContainsAny('\r', '\n') ? 1 + record.Count('\n') + record.Count('\r') - record.Count("\r\n") : 1;

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && IsPadding(text[0]))
        {
            text = text[1..];
        }

        while (!text.IsEmpty && IsPadding(text[^1]))
        {
            text = text[..^1];
        }

        return text;
    }

    // Besides white space: the NULs of fixed-width exports, DOS's end mark, and marks of no width.
    private static bool IsPadding(char letter) => char.IsWhiteSpace(letter) || letter is '\0' or '\u001A' or '\uFEFF' or '\u200B';

    private static int Next(ReadOnlySpan<byte> bytes, int from) => bytes[from..].IndexOf((byte)'"') is >= 0 and int at ? from + at : -1;

    private static bool IsFieldEdge(ReadOnlySpan<byte> bytes, int quote, int direction, byte delimiter)
    {
        for (int at = quote + direction; at >= 0 && at < bytes.Length; at += direction)
        {
            byte letter = bytes[at];
            if (letter == delimiter || letter is (byte)'\n' or (byte)'\r' || (letter == '\t' && delimiter == ' '))
            {
                return true;
            }

            if (letter is not ((byte)' ' or (byte)'\t'))
            {
                return false;
            }
        }

        return true;
    }
}
