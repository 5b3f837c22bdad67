using System.Globalization;
using nietras.SeparatedValues;

namespace ProbitFunctional.Data;

/// <summary>Finds what parts a file's fields: the separator under which most of its first records are equally wide.</summary>
internal static class SeparatorGuess
{
    public const int MaxColumns = 100_000;

    /// <summary>The separator, and the first records as it splits them.</summary>
    public static (Separator Separator, List<Record> Records) Find(ReadOnlySpan<byte> head, bool isAll, char? given, Origin origin)
    {
        char? declared = Declared(head);
        char? known = given ?? declared;
        Trial? best = null;
        Trial? rival = null;
        Separator[] separators = known switch
        {
            null => [new('\t'), new(';'), new('|'), new(','), new(' '), new(' ', Gap: 2)],
            ' ' => [new(' '), new(' ', Gap: 2)],
            char character => [new(character)],
        };
        foreach (Separator separator in separators)
        {
            if (separator.IsAligned ? best is { IsEven: true } : !head.Contains((byte)separator.Character))
            {
                continue;
            }

            var trial = new Trial(separator, Split(head, isAll, separator, declared is not null, origin));
            if (separator.IsAligned && known is null && !trial.ShowsAlignedColumns(best))
            {
                continue;
            }

            int order = best is null ? 1 : trial.CompareTo(best);
            rival = order > 0 ? null : order == 0 && trial.Agreeing > 1 && !separator.IsAligned ? trial : rival;
            best = order > 0 ? trial : best;
        }

        if (best is not null && rival is not null)
        {
            throw new BadInputException(
                $"{origin.Place(best.Records[0].Line)}: the fields could be separated by {best.Separator.Description} or by {rival.Separator.Description}. "
                + "Say which with --delimiter (ReadOptions.Delimiter).");
        }

        if (best is not null && (best.IsTable || known is not null || (!best.Separator.IsAligned && best.Agreeing > 0)))
        {
            return (best.Separator, best.Records);
        }

        // The file has one column, or rows so uneven that the parser will name the first odd one.
        var plain = new Separator(known ?? ',');
        return (plain, Split(head, isAll, plain, declared is not null, origin));
    }

    // Excel's first line: sep=;
    private static char? Declared(ReadOnlySpan<byte> head)
    {
        head = head.TrimStart((byte)'"');
        return head.Length > 4 && System.Text.Ascii.EqualsIgnoreCase(head[..4], "sep="u8) && Separator.IsAllowed((char)head[4])
            ? (char)head[4]
            : null;
    }

    private static List<Record> Split(ReadOnlySpan<byte> head, bool isAll, Separator separator, bool skipsFirstLine, Origin origin)
    {
        byte[] bytes = head.ToArray();
        int whole = Quotes.WholeRecords(bytes, separator, isAll, out _, out _);
        var text = new char[whole];
        var records = new List<Record>();
        using SepReader reader = separator.Split(text, TextDecoding.Decode(bytes.AsSpan(0, whole), text, out _));
        for (long line = 1, next; records.Count < Record.SampleSize && reader.MoveNext(); line = next)
        {
            SepReader.Row row = reader.Current;
            next = line + Quotes.LinesOf(row.Span);
            if (row.ColCount > MaxColumns)
            {
                throw new BadInputException(string.Create(
                    CultureInfo.InvariantCulture,
                    $"{origin.Place(line)} has more than {MaxColumns:N0} fields, which is the limit. Check that each row is on a line of its own, or save fewer columns."));
            }

            var fields = new string[row.ColCount];
            for (int field = 0; field < fields.Length; field++)
            {
                fields[field] = Quotes.Content(row[field].Span).ToString();
            }

            var record = new Record(line, next, fields, row.Span.StartsWith('"'));
            if (record.Filled > 0 && !(skipsFirstLine && record.Line == 1))
            {
                records.Add(record);
            }
        }

        return records;
    }

    private sealed class Trial
    {
        private readonly int longestRun;

        public Trial(Separator separator, List<Record> records)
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

            IsTable = 2 * Agreeing > lines || (lines == 2 && records[0].Fields.Length > 1 && Agreeing > 0);
        }

        public Separator Separator { get; }

        public List<Record> Records { get; }

        /// <summary>The records that have the usual width, if that is above one.</summary>
        public int Agreeing { get; }

        public bool IsTable { get; }

        public bool IsEven => IsTable && Agreeing == Records.Count;

        // Decimal commas also give rows of equal width, but no header above them, and fewer numbers.
        public int CompareTo(Trial other)
        {
            const int TitleLines = 3;
            if (!IsTable || !other.IsTable || Separator.IsAligned || Math.Abs(Agreeing - other.Agreeing) > TitleLines)
            {
                return Agreeing.CompareTo(other.Agreeing);
            }

            return longestRun != other.longestRun ? longestRun.CompareTo(other.longestRun) : NumberShare().CompareTo(other.NumberShare());
        }

        /// <summary>Spaces are common inside fields, so a split at them needs more in its favour than even rows.</summary>
        public bool ShowsAlignedColumns(Trial? other)
        {
            if (other is { IsTable: true, Separator.IsAligned: false })
            {
                // Columns that are lined up with tabs have more of them after short values.
                bool isPadded = other.Separator.Character == '\t' && other.Records.Exists(record => record.Filled < record.Fields.Length);
                return IsEven && (isPadded || (other.Separator.Character == ',' && other.Records[0].Fields.Length == 1 && NumberShare() > other.NumberShare()));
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
}
