using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>
/// Finds the notes below a table's last row. They must start with a line that no row could be the start of, so that a
/// last row which was cut short is still refused.
/// </summary>
internal sealed class Footnotes(Layout layout, bool isAligned)
{
    /// <summary>The most lines that notes can have.</summary>
    public const int MostLines = 1000;

    private readonly List<Record> tail = [];
    private long lineAfterRows = layout.FirstRowLine;

    /// <summary>Records without the notes at their end, which must not sway the guess at a small table's layout.</summary>
    public static List<Record> Trim(List<Record> records)
    {
        int end = records.Count;
        while (end > 1 && !(records[end - 1].Filled > 1 && records[end - 2].Filled > 1 && records[end - 1].Fields.Length == records[end - 2].Fields.Length))
        {
            end--;
        }

        // Under a wrong separator, a few lines may happen to be equally wide, but their numbers stay joined to other text.
        if (end < 3 || !records[end - 1].Fields.Any(Record.IsNumber))
        {
            return records;
        }

        while (end < records.Count && records[end].Line == records[end - 1].NextLine && !Prose.IsNote(records[end].Lead))
        {
            end++;
        }

        return records[..end];
    }

    /// <summary>Whether a record below the header could be a note. If not, it is plainly a row, whole or not.</summary>
    public bool CouldBe(Record record)
    {
        if (layout.Width == 1)
        {
            return false;
        }

        bool isNote = Prose.IsNote(Opening(record));
        return record.Fields.Length != layout.Width ? isNote || record.Fields.Count(Record.IsNumber) < 2
            : record.Filled == 1 || (isNote && isAligned && HasWordAmongNumbers(record)) || (!layout.HasNumber(record) && (isNote || layout.HasNumbers));
    }

    /// <summary>Takes a record that could be a note. If too many are held, the first counts as a row.</summary>
    public void Hold(Record record)
    {
        tail.Add(record);
        if (tail.Count > MostLines)
        {
            lineAfterRows = tail[0].NextLine;
            tail.RemoveAt(0);
        }
    }

    /// <summary>Takes note of a row, after which the records that were held are rows too.</summary>
    public void PassRow(long nextLine)
    {
        tail.Clear();
        lineAfterRows = nextLine;
    }

    /// <summary>At the end of the source: the line at which the notes start, and the warning that they were skipped.</summary>
    public (long Line, Warning? Warning) Find(Origin origin)
    {
        for (int index = 0; index < tail.Count; index++)
        {
            Record record = tail[index];
            if (Starts(record, followsGap: record.Line > (index > 0 ? tail[index - 1].NextLine : lineAfterRows)))
            {
                string rest = index == tail.Count - 1 ? "was" : string.Create(CultureInfo.InvariantCulture, $"and the {tail.Count - index - 1} after it were");
                return (record.Line, Warning.Create(
                    "skipped-lines", $"{origin.Place(record.Line)} ({SafeText.Quote(record.Lead)}) {rest} skipped as notes below the rows."));
            }
        }

        return (long.MaxValue, null);
    }

    // Between spaces, each word of a note is a field.
    private string Opening(Record record) => isAligned ? string.Join(' ', record.Fields) : record.Lead;

    private bool HasWordAmongNumbers(Record record) =>
        record.Fields.Where((_, field) => layout.IsNumeric(field)).Any(cell => !Record.IsNumber(cell) && !MissingMarkers.IsLookalike(cell));

    private bool Starts(Record record, bool followsGap)
    {
        (string lead, string opening) = (record.Lead, Opening(record));
        int field = Array.IndexOf(record.Fields, lead);
        List<Record> rows = layout.Body.FindAll(row => row.Line < tail[0].Line);
        string[] values = [.. rows.Select(row => row[field])];
        if (rows.Count == 0 || Record.IsNumber(lead) || MissingMarkers.IsLookalike(lead) || Array.Exists(values, value => value.StartsWith(lead, StringComparison.Ordinal)))
        {
            return false;
        }

        if (Prose.IsNote(opening))
        {
            return !Array.Exists(values, value => Prose.IsNote(value) && value[0] == lead[0]);
        }

        int words = Prose.WordCount(opening);
        bool isApart = followsGap && rows[^1].NextLine - rows[0].Line == rows.Sum(row => row.NextLine - row.Line);
        bool isOdd = record.Filled == 1 || record.Fields.Length != layout.Width || (isApart && 2 * record.Filled <= layout.Width);
        return isOdd && (layout.IsNumeric(field) ? words > (isApart ? 0 : isAligned ? 2 : 1)
            : isApart ? words > (record.Fields.Length == layout.Width ? values.Max(Prose.WordCount) : 1)
            : !isAligned && words >= values.Max(Prose.WordCount) + 3);
    }
}
