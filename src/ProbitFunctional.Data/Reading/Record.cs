using nietras.SeparatedValues;

namespace ProbitFunctional.Data;

/// <summary>One of the first rows of a file or a sheet, from which its layout is worked out. It is not blank.</summary>
internal sealed class Record
{
    /// <summary>How many records are enough to tell a layout.</summary>
    public const int SampleSize = 1000;

    public Record(long line, long nextLine, string[] fields, bool startsQuoted = false)
    {
        Line = line;
        NextLine = nextLine;
        Fields = fields;
        StartsQuoted = startsQuoted;
        foreach (string field in fields)
        {
            Filled += field.Length > 0 ? 1 : 0;
        }
    }

    public long Line { get; }

    /// <summary>The line after its last.</summary>
    public long NextLine { get; }

    /// <summary>The fields, without padding or quotes.</summary>
    public string[] Fields { get; }

    public bool StartsQuoted { get; }

    /// <summary>How many fields are not empty.</summary>
    public int Filled { get; }

    /// <summary>The first field that is not empty.</summary>
    public string Lead => Array.Find(Fields, cell => cell.Length > 0) ?? "";

    public bool IsComment => Fields[0].StartsWith('#') && !Fields[0].StartsWith("#N/A", StringComparison.Ordinal);

    /// <summary>A field; empty past the last.</summary>
    public string this[int field] => field >= 0 && field < Fields.Length ? Fields[field] : "";

    public static Record Of(SepReader.Row row, long line)
    {
        var fields = new string[row.ColCount];
        for (int field = 0; field < fields.Length; field++)
        {
            fields[field] = Quotes.Content(row[field].Span).ToString();
        }

        return new Record(line, line + Quotes.LinesOf(row.Span), fields, row.Span.StartsWith('"'));
    }

    /// <summary>The commonest number of fields. Of two as common, the one that gets there first.</summary>
    public static int UsualWidth(List<Record> records)
    {
        var counts = new Dictionary<int, int>();
        int usual = records[0].Fields.Length;
        int most = 0;
        foreach (Record record in records)
        {
            // A title is one field, and may have more lines than a small table has.
            int width = record.Fields.Length;
            counts.TryGetValue(width, out int count);
            counts[width] = count += record.IsComment ? 0 : width == 1 ? 1 : 2;
            if (count > most || (count == most && width > usual && usual == 1))
            {
                (usual, most) = (width, count);
            }
        }

        return usual;
    }

    /// <summary>Whether the text is a number or an amount, with either decimal mark.</summary>
    public static bool IsNumber(string text) =>
        NumberText.Parse(text, text.Contains(',') ? ',' : '.', out _, out _) != NumberForm.None
        || (text is [_, ..] && !char.IsAsciiLetterLower(text[0]) && Amount.Of(text) is { } amount && !(double.IsNaN(amount.Value('.')) && double.IsNaN(amount.Value(','))));
}
