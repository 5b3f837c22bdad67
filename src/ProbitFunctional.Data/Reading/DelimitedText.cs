using System.Collections.Immutable;
using System.Text;

namespace ProbitFunctional.Data;

/// <summary>Reads delimited text: works out its format from the first rows, and then parses all of them strictly.</summary>
internal static class DelimitedText
{
    public static Table Read(Stream stream, string name, ReadOptions options, int blockBytes = BlockReader.UsualBlockBytes)
    {
        Validate(options);
        var origin = new Origin(SafeText.Terminal(name), "line", IsTyped: false);
        var store = ChunkStore.For(options.Storage);
        try
        {
            var source = new PeekStream(stream, options.CancellationToken);
            using Stream? gunzip = FileFormats.Of(source.Head) == FileFormat.Gzip ? new GunzipStream(source, origin.Name) : null;
            PeekStream bytes = gunzip is null ? source : new PeekStream(gunzip, options.CancellationToken);
            FileFormats.RequireText(bytes.Head, origin.Name);
            Encoding? encoding = TextDecoding.Detect(bytes, options.Encoding);
            using Stream? transcoded = encoding is null ? null : TextDecoding.ToUtf8(bytes, encoding);
            var blocks = new BlockReader(transcoded ?? bytes, origin, blockBytes);
            ReadOnlySpan<byte> head = blocks.Peek(out bool isAll);
            int expectedRows = isAll ? Quotes.CountLines(head) + 1 : Chunk.MaxRows;
            TextFormat format = Detect(head, isAll, blocks, encoding, origin, options);
            List<ParsedBlock> parsed = new ParallelParse(blocks, format, store, options.CancellationToken)
                .Run(expectedRows, rows => options.Progress?.Report(new ReadProgress(rows, source.Fraction)));
            Table table = Assemble(format, parsed);
            options.Progress?.Report(new ReadProgress(table.RowCount, 1));
            return table;
        }
        catch
        {
            store.Abandon();
            throw;
        }
    }

    /// <summary>Refuses a file or a sheet that has only its header.</summary>
    public static Table RequireRows(Table table, Layout layout) => table.RowCount > 0
        ? table
        : throw new BadInputException(
            $"{table.Origin.Place(layout.HeaderRecord.Line)} has column names, but there are no rows below it. Check that the data were saved whole.");

    private static void Validate(ReadOptions options)
    {
        if (options.Delimiter is { } delimiter && !Separator.IsAllowed(delimiter))
        {
            throw new ArgumentOutOfRangeException(
                nameof(options), "The delimiter must be a tab, a space, or ASCII punctuation other than \" # . and -.");
        }

        if (options.Decimal is not (null or '.' or ','))
        {
            throw new ArgumentOutOfRangeException(nameof(options), "The decimal mark must be a point or a comma.");
        }
    }

    private static TextFormat Detect(ReadOnlySpan<byte> head, bool isAll, BlockReader blocks, Encoding? encoding, Origin origin, ReadOptions options)
    {
        RequireText(head, origin);
        (Separator separator, List<Record> records) = SeparatorGuess.Find(head, isAll, options.Delimiter, origin);
        if (records.Count == 0)
        {
            // If a quote that is never closed hid the records, reading them says so.
            byte[] buffer = [];
            blocks.Next(separator, ref buffer);
        }

        var layout = new Layout(records, origin, separator);
        var header = new Header(layout.Names, options.Columns);
        origin = origin with { DecimalMark = options.Decimal ?? DecimalGuess.Find(layout, header, origin, separator) };
        return new TextFormat(origin, encoding, separator, layout, header, new CellReader(origin.DecimalMark, options));
    }

    // Text has next to no control characters but for tabs and line ends, and the NULs that pad some exports' rows.
    private static void RequireText(ReadOnlySpan<byte> head, Origin origin)
    {
        head = head[..Math.Min(head.Length, 2048)];
        int controls = 0;
        foreach (byte letter in head)
        {
            controls += letter is (> 0 and < 9) or (> 13 and < 26) ? 1 : 0;
        }

        int firstLine = head.IndexOfAny("\r\n"u8) is >= 0 and int end ? end : head.Length;
        if (controls > 2 + (head.Length / 50) || head[..firstLine].TrimEnd((byte)0).IndexOf("\0\0\0"u8) >= 0)
        {
            throw new BadInputException(
                $"{origin.Name} is not delimited text. Save it as CSV; or if it is text, give its encoding with {Setting.Name("ReadOptions.Encoding")}.");
        }
    }

    private static Table Assemble(TextFormat format, List<ParsedBlock> parsed)
    {
        var chunks = new List<Chunk>();
        Warning? encodingGuess = null;
        Warning? totalsRow = null;
        long? firstBlank = null;
        foreach (ParsedBlock block in parsed)
        {
            chunks.AddRange(block.Chunks);
            encodingGuess ??= block.EncodingGuess;
            firstBlank ??= block.FirstBlank;
            totalsRow = block.Chunks.Length > 0 ? block.TotalsRow : totalsRow;
        }

        ImmutableArray<Warning> warnings = [.. format.Layout.Warnings, .. new[] { encodingGuess, totalsRow }.OfType<Warning>()];
        return RequireRows(new Table(format.Origin, format.Header, [.. chunks], warnings, firstBlank), format.Layout);
    }
}
