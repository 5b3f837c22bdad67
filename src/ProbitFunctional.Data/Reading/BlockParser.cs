using System.Runtime.CompilerServices;
using System.Text;
using nietras.SeparatedValues;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>All that is known of a file before its rows are parsed.</summary>
internal sealed record TextFormat(Origin Origin, Encoding? Encoding, Separator Separator, Layout Layout, Header Header, CellReader Cells);

/// <summary>The rows of a block, the warnings that it gives, and the line of its first blank row.</summary>
internal sealed record ParsedBlock(Chunk[] Chunks, Warning? EncodingGuess, Warning? TotalsRow, Warning? Footnotes, long? FirstBlank);

/// <summary>Parses blocks into chunks, on one thread.</summary>
internal sealed class BlockParser(TextFormat format, ChunkStore store, int expectedRows)
{
    private readonly ChunkBuilder builder = new(format.Origin, format.Header, store, expectedRows);
    private readonly int[] kept = format.Header.Kept;
    private readonly int width = format.Layout.Width;
    private readonly int named = format.Layout.Names.Length;
    private char[] text = [];
    private Warning? totalsRow;
    private long? firstBlank;

    public ParsedBlock Parse(Block block)
    {
        if (text.Length < block.Length)
        {
            text = GC.AllocateUninitializedArray<char>(block.Bytes.Length);
        }

        int length = TextDecoding.Decode(block.Bytes.AsSpan(0, block.Length), text, out int firstGuess);
        if (format.Encoding is { } encoding && text.AsSpan(0, length).IndexOf(TextDecoding.Undecodable) is >= 0 and int bad)
        {
            throw new BadInputException(
                $"{Place(block, bad)} has bytes that are not {encoding.WebName}. Give the file's encoding with {Setting.Name("ReadOptions.Encoding")}, or save it as UTF-8.");
        }

        Warning? guess = firstGuess < 0 ? null : EncodingGuess(block, firstGuess, length);
        (totalsRow, firstBlank) = (null, null);
        (long notesLine, Warning? notes) = block.IsLast ? FindFootnotes(block, length) : (long.MaxValue, null);
        using SepReader reader = format.Separator.Split(text, length);
        long firstRowLine = format.Layout.FirstRowLine;
        for (long line = block.FirstLine; line < notesLine && reader.MoveNext(); line += Quotes.LinesOf(reader.Current.Span))
        {
            if (line >= firstRowLine)
            {
                AddRow(reader.Current, line);
            }
        }

        return new ParsedBlock(builder.TakeChunks(), guess, totalsRow, notes, firstBlank);
    }

    private (long Line, Warning? Warning) FindFootnotes(Block block, int length)
    {
        var footnotes = new Footnotes(format.Layout, format.Separator.IsAligned);
        using SepReader reader = format.Separator.Split(format.Separator.IsAligned ? text[..length] : text, length);
        for (long line = block.FirstLine, next; reader.MoveNext(); line = next)
        {
            SepReader.Row row = reader.Current;
            next = line + Quotes.LinesOf(row.Span);

            // The usual row starts with a number, and needs no closer look.
            bool isPlain = line < format.Layout.FirstRowLine || (row.ColCount == width && row[0].Span is [>= '0' and <= '9', ..] && row[width - 1].Span is [_, ..]);
            Record? record = isPlain ? null : Record.Of(row, line);
            if (record is null || (record.Filled > 0 && !footnotes.CouldBe(record)))
            {
                footnotes.PassRow(next);
            }
            else if (record.Filled > 0)
            {
                footnotes.Hold(record);
            }
        }

        return footnotes.Find(format.Origin);
    }

    private bool IsBlank(SepReader.Row row)
    {
        // This is how pandas writes a missing value in a table of one column.
        if (width == 1 && row.Span is "\"\"")
        {
            return false;
        }

        for (int field = 0; field < row.ColCount; field++)
        {
            if (!Quotes.Content(row[field].Span).IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Compile.Loop)]
    private void AddRow(SepReader.Row row, long line)
    {
        ReadOnlySpan<char> first = row[0].Span;
        totalsRow = first is [>= '-' and <= '9', ..] ? null : TotalsRow.Check(Quotes.Content(first), format.Origin, line, totalsRow);
        if (first is not [>= '-' and <= '9', ..] && IsBlank(row))
        {
            firstBlank ??= line;
            return;
        }

        if (row.ColCount != width || (named < width && !Quotes.Content(row[named].Span).IsEmpty))
        {
            throw Layout.Uneven(format.Origin, line, row.ColCount, row.ColCount == width ? named : width, format.Layout.HeaderLine, format.Separator);
        }

        CellBuilder[] cells = builder.Cells;
        CellReader reader = format.Cells;
        for (int slot = 0; slot < cells.Length; slot++)
        {
            reader.AddField(cells[slot], row[kept[slot]].Span);
        }

        builder.EndRow(line);
    }

    private Warning EncodingGuess(Block block, int index, int length)
    {
        ReadOnlySpan<char> edges = [format.Separator.Character, '\r', '\n'];
        int start = text.AsSpan(0, index).LastIndexOfAny(edges) + 1;
        int end = text.AsSpan(index..length).IndexOfAny(edges) is >= 0 and int edge ? index + edge : length;
        return Warning.Create(
            "encoding-guessed",
            $"{Place(block, index)} is not UTF-8, and was read as Windows-1252: {SafeText.Quote(Quotes.Content(text.AsSpan(start..end)).ToString())}. "
            + $"If that looks wrong, give the encoding with {Setting.Name("ReadOptions.Encoding")}.");
    }

    private string Place(Block block, int index) =>
        format.Origin.Place(block.FirstLine + Quotes.CountLines(Encoding.UTF8.GetBytes(text, 0, index)));
}
