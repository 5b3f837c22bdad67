namespace ProbitFunctional.Data;

/// <summary>How well one separator splits a file's first records into a table.</summary>
internal sealed class SeparatorTrial
{
    private readonly int longestRun;

    public SeparatorTrial(Separator separator, List<Record> records, bool isBroken)
    {
        Separator = separator;
        Records = records;
        int width = records.Count == 0 ? 0 : Record.UsualWidth(records);
        int lines = 0;
        int run = 0;
        foreach (Record record in records)
        {
            lines += record.IsComment ? 0 : 1;
            run = width > 1 && record.Fields.Length == width ? run + 1 : 0;
            Agreeing += run > 0 ? 1 : 0;
            longestRun = Math.Max(longestRun, run);
        }

        IsTable = !isBroken && (2 * Agreeing > lines || (lines == 2 && records[0].Fields.Length > 1 && Agreeing > 0));
    }

    public Separator Separator { get; }

    public List<Record> Records { get; }

    /// <summary>The records that have the usual width, if that is above one.</summary>
    public int Agreeing { get; }

    public bool IsTable { get; }

    public bool IsEven => IsTable && Agreeing == Records.Count;

    // Decimal commas also give rows of equal width, but no header above them, and fewer numbers.
    public int CompareTo(SeparatorTrial other)
    {
        const int TitleLines = 3;
        if (!IsTable || !other.IsTable || Separator.IsAligned || Math.Abs(Agreeing - other.Agreeing) > TitleLines)
        {
            return Agreeing.CompareTo(other.Agreeing);
        }

        return longestRun != other.longestRun ? longestRun.CompareTo(other.longestRun) : NumberShare().CompareTo(other.NumberShare());
    }

    /// <summary>Spaces are common inside fields, so a split at them needs more in its favour than even rows.</summary>
    public bool ShowsAlignedColumns(SeparatorTrial? other)
    {
        if (other is { IsTable: true, Separator.IsAligned: false })
        {
            // Columns that are lined up with tabs have more of them after short values.
            bool isPadded = other.Separator.Character == '\t' && other.Records.Exists(record => record.Filled < record.Fields.Length)
                && other.Records.SkipWhile(record => record.Fields.Length == 1).DistinctBy(record => record.Fields.Length).Count() > 1;
            bool lacksHeader = other.Records[0].Fields.Length == 1 && Records.Count > 1 && Records[1].Fields.Any(Record.IsNumber);
            return IsEven && (isPadded || (lacksHeader && NumberShare() > other.NumberShare()));
        }

        // One word above rows of two is a single column, such as "city" above "New York", unless it is R's.
        if (Records is not [{ Fields.Length: 1 }, var second, ..] || second.StartsQuoted || Separator.Gap > 1)
        {
            return true;
        }

        return second.Fields.All(Record.IsNumber) || (NumberShare() > 0 && (second.Fields.Length > 2 || !second.Fields.Any(Record.IsNumber)));
    }

    // The share of the characters, since a cut at a decimal comma makes more numbers but shorter ones.
    private double NumberShare()
    {
        string[] fields = [.. Records.SelectMany(record => record.Fields)];
        return (double)fields.Where(field => char.IsAsciiDigit(field.LastOrDefault()) && Record.IsNumber(field)).Sum(field => field.Length)
            / fields.Sum(field => field.Length);
    }
}
