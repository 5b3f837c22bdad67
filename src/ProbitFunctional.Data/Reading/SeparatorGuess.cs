using System.Globalization;
using nietras.SeparatedValues;

namespace ProbitFunctional.Data;

/// <summary>Finds what parts a file's fields: the separator under which most of its first records are equally wide.</summary>
internal static class SeparatorGuess
{
    public const int MaxColumns = 100_000;

    /// <summary>The separator, and the first records as it splits them.</summary>
    public static (Separator Separator, List<Record> Records) Find(ReadOnlySpan<byte> head, long firstLine, bool isAll, char? given, Origin origin)
    {
        char? declared = Declared(head);
        char? known = given ?? declared;
        SeparatorTrial? best = null;
        SeparatorTrial? rival = null;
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

            var trial = new SeparatorTrial(separator, Split(head, firstLine, isAll, separator, declared is not null, origin, out bool isBroken), isBroken);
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
                + $"Say which with {Setting.Name("ReadOptions.Delimiter")}.");
        }

        if (best is not null && (best.IsTable || known is not null || (!best.Separator.IsAligned && best.Agreeing > 0)))
        {
            return (best.Separator, best.Records);
        }

        // The file has one column, or rows so uneven that the parser will name the first odd one.
        var plain = new Separator(known ?? ',');
        return (plain, Split(head, firstLine, isAll, plain, declared is not null, origin, out _));
    }

    // Excel's first line: sep=;
    private static char? Declared(ReadOnlySpan<byte> head)
    {
        head = head.TrimStart((byte)'"');
        return head.Length > 4 && System.Text.Ascii.EqualsIgnoreCase(head[..4], "sep="u8) && Separator.IsAllowed((char)head[4])
            ? (char)head[4]
            : null;
    }

    private static List<Record> Split(ReadOnlySpan<byte> head, long firstLine, bool isAll, Separator separator, bool skipsFirstLine, Origin origin, out bool isBroken)
    {
        byte[] bytes = head.ToArray();
        int whole = Quotes.WholeRecords(bytes, separator, isAll, out _, out isBroken);
        var text = new char[whole];
        var records = new List<Record>();
        using SepReader reader = separator.Split(text, TextDecoding.Decode(bytes.AsSpan(0, whole), text, out _));
        for (long line = firstLine, next; records.Count < Record.SampleSize && reader.MoveNext(); line = next)
        {
            SepReader.Row row = reader.Current;
            next = line + Quotes.LinesOf(row.Span);
            if (row.ColCount > MaxColumns)
            {
                throw new BadInputException(string.Create(
                    CultureInfo.InvariantCulture,
                    $"{origin.Place(line)} has more than {MaxColumns:N0} fields, which is the limit. Check that each row is on a line of its own, or save fewer columns."));
            }

            var record = Record.Of(row, line);
            if (record.Filled > 0 && !(skipsFirstLine && record.Line == firstLine))
            {
                records.Add(record);
            }
        }

        return isAll ? Footnotes.Trim(records) : records;
    }
}
