using System.Globalization;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using ParquetSharp;
using ParquetSharp.Arrow;
using ParquetSharp.Schema;
using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Parquet;

/// <summary>Reads the wanted columns of a Parquet file with Apache's own reader, some thousands of rows at a time.</summary>
internal sealed class ParquetFormat : IFileFormat
{
    private const string Format = "a Parquet file";

    // Fewer rows than this are not worth another thread.
    private const int SharedRows = 4096;

    // A run of equal values takes a few bytes, however long it is.
    private const long FreeRows = 50_000_000;
    private const int MostRowsPerByte = 1000;

    public Table Read(Stream file, string name, ReadContext context) => DataFiles.Guard(name, Format, () =>
    {
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnablePageChecksumVerification();

        // Without these, the wanted columns of a whole row group would be held at once.
        properties.EnableBufferedStream();
        using var arrow = ArrowReaderProperties.GetDefault();
        (arrow.PreBuffer, arrow.BatchSize, arrow.UseThreads) = (false, Chunk.MaxRows, Environment.ProcessorCount > 1);

        // In nanoseconds, the timestamps of Impala and Spark overflow outside the years 1677 to 2262.
        arrow.CoerceInt96TimestampUnit = Apache.Arrow.Types.TimeUnit.Microsecond;
        using var reader = new FileReader(file, properties, arrow, leaveOpen: true);
        using ParquetFileReader parquet = reader.ParquetReader;
        long rows = CountRows(parquet);
        return rows > FreeRows && rows / MostRowsPerByte > file.Length
            ? throw new BadInputException(string.Create(
                CultureInfo.InvariantCulture,
                $"{name} declares {rows:N0} rows, more than {MostRowsPerByte:N0} for each of its bytes, which is the limit past {FreeRows:N0} rows. Give equal rows once, with their count as a weight."))
            : Read(reader, parquet.FileMetaData, rows, new Origin(name, "row", IsTyped: true) { Markers = context.Markers }, context);
    });

    // Some old writers leave the file's own count at zero.
    private static long CountRows(ParquetFileReader parquet) => Enumerable.Range(0, parquet.FileMetaData.NumRowGroups).Sum(index =>
    {
        using RowGroupReader group = parquet.RowGroup(index);
        return group.MetaData.NumRows >= 0 ? group.MetaData.NumRows : throw new InvalidDataException("a count of rows is negative");
    });

    private static Table Read(FileReader reader, FileMetaData metadata, long total, Origin origin, ReadContext context)
    {
        Node[] fields = metadata.Schema.GroupNode.Fields;

        // This is where pandas keeps row names.
        Header header = context.FileHeader([.. fields.Select(field => field.Name.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : field.Name)]);
        List<Leaf> leaves = [];
        foreach ((int slot, int field) in header.Kept.Index())
        {
            if (fields[field] is PrimitiveNode { Repetition: not Repetition.Repeated } plain)
            {
                using LogicalType type = plain.LogicalType;
                leaves.Add(new(slot, metadata.Schema.ColumnIndex(plain), type.Type));
            }
            else
            {
                header.Refuse(field, $"{origin.Name}: {SafeText.Name(header.Names[field])} holds lists or nested records. Leave it out, or save it as plain columns.");
            }
        }

        try
        {
            return Collect(reader, header, leaves, total, origin, context);
        }
        catch (Exception error) when (error is ParquetException or InvalidDataException)
        {
            // A column that cannot be decoded matters only to a model that uses it.
            foreach (Leaf leaf in leaves)
            {
                if (FaultIn(reader, leaf, context.Options.CancellationToken) is { } fault)
                {
                    int field = header.Kept[leaf.Slot];
                    header.Refuse(field, $"{origin.Name}: {SafeText.Name(header.Names[field])} could not be decoded ({SafeText.Terminal(fault)}). Save the file again with its writer's default encodings, or as CSV.");
                }
            }

            return Collect(reader, header, leaves.FindAll(leaf => !header.IsRefused(header.Kept[leaf.Slot])), total, origin, context);
        }
    }

    private static string? FaultIn(FileReader reader, Leaf leaf, CancellationToken cancellation)
    {
        try
        {
            using IArrowArrayStream batches = reader.GetRecordBatchReader(columns: [leaf.Index]);
            while (Next(batches) is { } batch)
            {
                batch.Dispose();
                cancellation.ThrowIfCancellationRequested();
            }

            return null;
        }
        catch (Exception error) when (error is ParquetException or InvalidDataException)
        {
            return error.Message.TrimEnd('.');
        }
    }

    // Arrow reports a fault of the native reader as a plain Exception.
    private static RecordBatch? Next(IArrowArrayStream batches)
    {
        try
        {
            return batches.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error.GetType() == typeof(Exception))
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    private static Table Collect(FileReader reader, Header header, List<Leaf> leaves, long total, Origin origin, ReadContext context)
    {
        var columns = new ArrowColumn?[header.Kept.Length];
        foreach ((int place, Leaf leaf) in leaves.Index())
        {
            columns[leaf.Slot] = new ArrowColumn(place, leaf.Annotation);
        }

        using IArrowArrayStream? batches = leaves.Count == 0 ? null : reader.GetRecordBatchReader(columns: [.. leaves.Select(leaf => leaf.Index)]);
        var builder = new ChunkBuilder(origin, header, context.Store, (int)Math.Min(total, Chunk.MaxRows));
        var lines = new long[builder.Capacity];
        List<Chunk> chunks = [];
        for (long done = 0; done < total;)
        {
            context.Options.CancellationToken.ThrowIfCancellationRequested();
            using RecordBatch? batch = batches is null ? null : Next(batches) ?? throw new InvalidDataException("it has fewer rows than it declares");
            int length = batch?.Length ?? (int)Math.Min(total - done, Chunk.MaxRows);
            for (int first = 0; first < length; first += lines.Length)
            {
                int count = Math.Min(lines.Length, length - first);
                Fill(builder.Cells, columns, batch, first, count);
                for (int row = 0; row < count; row++)
                {
                    lines[row] = ++done;
                }

                chunks.Add(builder.EndChunk(lines.AsSpan(0, count)));
            }

            context.Options.Progress?.Report(new ReadProgress(done, Math.Min(1, (double)done / total)));
        }

        foreach ((int slot, ArrowColumn? column) in columns.Index())
        {
            header.Declare(header.Kept[slot], column?.DeclaredLevels ?? []);
        }

        return new Table(origin, header, [.. chunks], [], null);
    }

    private static void Fill(CellBuilder[] cells, ArrowColumn?[] columns, RecordBatch? batch, int first, int count) =>
        Workers.Run(cells.Length, count < SharedRows ? 1 : Environment.ProcessorCount, slot =>
        {
            columns[slot]?.Add(cells[slot], batch!, first, count);
            for (int row = 0; columns[slot] is null && row < count; row++)
            {
                cells[slot].AddMissing();
            }
        });

    /// <summary>A plain column that is read: its slot in the table, its index in the file, and what its bytes mean.</summary>
    private sealed record Leaf(int Slot, int Index, LogicalTypeEnum Annotation);
}
