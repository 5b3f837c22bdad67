using System.Collections.Immutable;
using System.Text;

namespace ProbitFunctional.Data;

/// <summary>Reads delimited text: works out its format from the first rows, and then parses all of them strictly.</summary>
internal static class DelimitedText
{
    public static Table Read(PeekStream bytes, string name, ReadContext context, int blockBytes = BlockReader.UsualBlockBytes)
    {
        ReadOptions options = context.Options;
        var origin = new Origin(name, "line", IsTyped: false) { Markers = context.Markers };
        FileFormats.RequireText(bytes.Head, name);
        Encoding? encoding = TextDecoding.Detect(bytes, options.Encoding);
        using Stream? transcoded = encoding is null ? null : TextDecoding.ToUtf8(bytes, encoding);
        var blocks = new BlockReader(transcoded ?? bytes, origin, blockBytes);
        blocks.Skip(options.Skip ?? 0);
        ReadOnlySpan<byte> head = blocks.Peek(out bool isAll);
        if (context.IsPart && isAll && head.Trim("\r\n"u8).IsEmpty)
        {
            return new Table(origin, context.FileHeader([]), [], [], null);
        }

        int expectedRows = isAll ? Quotes.CountLines(head) + 1 : Chunk.MaxRows;
        TextFormat format = Detect(head, isAll, blocks, encoding, origin, context);
        List<ParsedBlock> parsed = new ParallelParse(blocks, format, context.Store, options.CancellationToken)
            .Run(expectedRows, rows => options.Progress?.Report(new ReadProgress(rows, bytes.Fraction)));
        return format.Layout.RequireRows(Assemble(format, parsed), context);
    }

    private static TextFormat Detect(ReadOnlySpan<byte> head, bool isAll, BlockReader blocks, Encoding? encoding, Origin origin, ReadContext context)
    {
        RequireText(head, origin);
        (Separator separator, List<Record> records) = SeparatorGuess.Find(head, blocks.Line, isAll, context.Options.Delimiter, origin);
        if (records.Count == 0)
        {
            // If a quote that is never closed hid the records, reading them says so.
            byte[] buffer = [];
            blocks.Next(separator, ref buffer);
        }

        var layout = new Layout(records, origin, separator, context.Options);
        origin = context.Options.Decimal is { } mark ? origin with { DecimalMark = mark, Basis = MarkBasis.Given } : DecimalGuess.Find(layout, origin, separator);
        return new TextFormat(origin, encoding, separator, layout, context.FileHeader(layout.Names), new CellReader(origin));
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

        ImmutableArray<Warning> warnings = [.. format.Layout.Warnings, .. new[] { encodingGuess, totalsRow, parsed.LastOrDefault()?.Footnotes }.OfType<Warning>()];
        return new Table(format.Origin, format.Header, [.. chunks], warnings, firstBlank);
    }
}
