namespace ProbitFunctional.Data;

/// <summary>Finds a file's decimal mark from its first rows. 4,41 shows the mark, but 4,410 may be a whole number.</summary>
internal static class DecimalGuess
{
    /// <summary>The mark. Columns that it leaves in doubt get a problem in the header.</summary>
    public static char Find(Layout layout, Header header, Origin origin, Separator? separator)
    {
        int points = 0;
        int commas = 0;
        foreach (Record record in layout.Body)
        {
            foreach (string cell in record.Fields)
            {
                points += Shows(cell, '.') ? 1 : 0;
                commas += Shows(cell, ',') ? 1 : 0;
            }
        }

        if (commas > points && separator?.Character == ',')
        {
            layout.Warnings.Add(Warning.Create(
                "decimal-comma",
                $"{origin.Name} has commas both between its fields and in quoted numbers, where they were read as decimal marks. If they are not, use {SettingFor('.')}."));
        }

        // Semicolons are the custom where a point groups thousands. A doubtful comma needs no care: it fails to parse.
        if (points + commas == 0 && separator?.Character == ';')
        {
            foreach (int field in header.Kept)
            {
                if (layout.Body.Find(record => IsGrouped(record[field], '.')) is { } record)
                {
                    header.Refuse(
                        field,
                        $"{origin.Place(record.Line)}: {SafeText.Name(header.Names[field])} is {SafeText.Quote(record[field])}, where the point may be a decimal mark or may group thousands. "
                        + $"Give the decimal mark with {SettingFor('.')} or {SettingFor(',')}.");
                }
            }
        }

        return commas > points ? ',' : '.';
    }

    /// <summary>How a message says to give the mark.</summary>
    public static string SettingFor(char mark) => Setting.Name("ReadOptions.Decimal", $"\"{mark}\"");

    /// <summary>Whether the text is an optional minus and digits in groups of three, such as 1,234,567.</summary>
    public static bool IsGrouped(ReadOnlySpan<char> text, char mark)
    {
        text = text.StartsWith('-') ? text[1..] : text;
        for (int i = 0; i < text.Length; i++)
        {
            if ((text.Length - i) % 4 == 0 ? text[i] != mark : !char.IsAsciiDigit(text[i]))
            {
                return false;
            }
        }

        return text.Length > 4 && text[0] != '0' && text[0] != mark;
    }

    private static bool Shows(string cell, char mark) =>
        cell.Contains(mark) && cell[^1] != mark && !IsGrouped(cell, mark) && NumberText.Parse(cell, mark, out _, out _) != NumberForm.None;
}
