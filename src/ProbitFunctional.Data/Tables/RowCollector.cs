namespace ProbitFunctional.Data;

/// <summary>Makes a table from a source that gives one row at a time, with progress and cancellation.</summary>
internal static class RowCollector
{
    private const int RowsBetweenReports = 4096;

    /// <summary>Adds one cell to each column, and returns the row's number in the source; or null at the end.</summary>
    public delegate long? NextRow(CellBuilder[] cells);

    /// <summary>Collects a whole table from a source of objects.</summary>
    public static Table Collect(Origin origin, Header header, ReadOptions options, long? expectedRows, NextRow next)
    {
        header.ReadAsText(options.TextColumns);
        return ReadContext.Run(options, context => Collect(origin with { Markers = context.Markers }, header, context, expectedRows, next));
    }

    public static Table Collect(Origin origin, Header header, ReadContext context, long? expectedRows, NextRow next)
    {
        ReadOptions options = context.Options;
        var builder = new ChunkBuilder(origin, header, context.Store, (int)Math.Min(expectedRows ?? Chunk.MaxRows, Chunk.MaxRows));
        long rows = 0;
        long? expectedLine = null, firstBlank = null;
        options.CancellationToken.ThrowIfCancellationRequested();
        while (next(builder.Cells) is { } line)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            builder.EndRow(line);
            firstBlank ??= line > expectedLine ? expectedLine : null;
            expectedLine = line + 1;
            if (++rows % RowsBetweenReports == 0)
            {
                options.Progress?.Report(new ReadProgress(rows, rows <= expectedRows ? (double)rows / expectedRows : null));
            }
        }

        for (int slot = 0; slot < builder.Cells.Length; slot++)
        {
            if (builder.Cells[slot].Enumeration is { } enumeration)
            {
                header.Declare(header.Kept[slot], enumeration);
            }
        }

        return new Table(origin, header, [.. builder.TakeChunks()], [], firstBlank);
    }
}
