using System.Reflection;
using Parquet;
using Parquet.Schema;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Input;

/// <summary>Reads the wanted columns of a Parquet file, one row group at a time.</summary>
internal static class ParquetInput
{
    private const string Format = "a Parquet file";

    public static Table Read(Stream stream, string name, ReadOptions options)
    {
        CancellationToken cancellation = options.CancellationToken;
        ParquetReader reader = DataInput.Guard(
            name, Format, () => ParquetReader.CreateAsync(stream, leaveStreamOpen: true, cancellationToken: cancellation).GetAwaiter().GetResult());
        try
        {
            return Collect(reader, new Origin(name, "row", IsTyped: true), options);
        }
        finally
        {
            reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    private static Table Collect(ParquetReader reader, Origin origin, ReadOptions options)
    {
        IReadOnlyList<Field> fields = DataInput.Guard(origin.Name, Format, () => reader.Schema.Fields);

        // This is where pandas keeps row names.
        var header = new Header([.. fields.Select(field => field.Name.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : field.Name)], options.Columns);
        foreach (int field in header.Kept.Where(field => fields[field] is not DataField { IsArray: false }))
        {
            header.Refuse(field, $"{origin.Name}: {SafeText.Name(header.Names[field])} holds lists or nested records. Leave it out, or save it as plain columns.");
        }

        var columns = new Array?[header.Kept.Length];
        (int nextGroup, long groupRows, int row, long total) = (0, 0, 0, 0);
        return RowCollector.Collect(origin, header, options, reader.Metadata?.NumRows, cells =>
        {
            for (; row == groupRows; row = 0)
            {
                if (nextGroup == reader.RowGroupCount)
                {
                    return null;
                }

                groupRows = DataInput.Guard(origin.Name, Format, () =>
                {
                    using ParquetRowGroupReader group = reader.OpenRowGroupReader(nextGroup++);
                    Array.Clear(columns);
                    for (int slot = 0; slot < columns.Length; slot++)
                    {
                        columns[slot] = fields[header.Kept[slot]] is DataField { IsArray: false } field ? ReadColumn(group, field, options.CancellationToken) : null;
                    }

                    return (long)checked((uint)group.RowCount);
                });
            }

            for (int slot = 0; slot < cells.Length; slot++)
            {
                Add(cells[slot], columns[slot], row, options);
            }

            row++;
            return ++total;
        });
    }

    private static void Add(CellBuilder cells, Array? column, int row, ReadOptions options)
    {
        switch (options.Missing is null ? column : null)
        {
            case double[] numbers:
                cells.AddNumber(numbers[row]);
                break;
            case double?[] numbers:
                cells.AddNumber(numbers[row] ?? double.NaN);
                break;
            default:
                cells.AddTyped(column?.GetValue(row), options);
                break;
        }
    }

    private static Array ReadColumn(ParquetRowGroupReader group, DataField field, CancellationToken cancellation)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            Wait(group.ReadAsync(field, texts.AsMemory(), cancellationToken: cancellation));
            return texts;
        }

        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
        {
            var blobs = new byte[]?[group.RowCount];
            Wait(group.ReadAsync(field, blobs.AsMemory(), cancellationToken: cancellation));
            return blobs;
        }

        return (Array)typeof(ParquetInput).GetMethod(nameof(ReadValues), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(field.ClrType)
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [group, field, cancellation], null)!;
    }

    private static Array ReadValues<T>(ParquetRowGroupReader group, DataField field, CancellationToken cancellation)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            Wait(group.ReadAsync(field, optional.AsMemory(), cancellationToken: cancellation));
            return optional;
        }

        var values = new T[group.RowCount];
        Wait(group.ReadAsync(field, values.AsMemory(), cancellationToken: cancellation));
        return values;
    }

    private static void Wait(ValueTask task) => task.AsTask().GetAwaiter().GetResult();
}
