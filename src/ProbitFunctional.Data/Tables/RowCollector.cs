using System.Collections.Immutable;

namespace ProbitFunctional.Data;

/// <summary>Makes a table from a source that gives one row at a time, with progress and cancellation.</summary>
internal static class RowCollector
{
    private const int RowsBetweenReports = 4096;

    /// <summary>Adds one cell to each column, and returns the row's number in the source; or null at the end.</summary>
    public delegate long? NextRow(CellBuilder[] cells);

    public static Table Collect(
        Origin origin, Header header, ReadOptions options, long? expectedRows, NextRow next, Func<ImmutableArray<Warning>>? warnings = null)
    {
        var store = ChunkStore.For(options.Storage);
        try
        {
            var builder = new ChunkBuilder(header.Kept.Length, store, (int)Math.Min(expectedRows ?? Chunk.MaxRows, Chunk.MaxRows));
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

            options.Progress?.Report(new ReadProgress(rows, 1));
            return new Table(origin, header, [.. builder.TakeChunks()], warnings?.Invoke() ?? [], firstBlank);
        }
        catch
        {
            store.Abandon();
            throw;
        }
    }
}
