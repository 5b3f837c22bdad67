using System.Collections;
using System.Data;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;

namespace ProbitFunctional.Data;

/// <summary>Makes tables from arrays, records and data readers.</summary>
internal static class ObjectSources
{
    public static Table FromColumns((string Name, IEnumerable Values)[] columns)
    {
        var origin = new Origin("the table", "row", IsTyped: true);
        IList[] lists = Array.ConvertAll(columns, column => ToList(column.Name, column.Values));
        int rows = lists.Length == 0 ? 0 : lists[0].Count;
        if (Array.FindIndex(lists, list => list.Count != rows) is >= 0 and int odd)
        {
            throw new BadInputException(string.Create(
                CultureInfo.InvariantCulture,
                $"The column {SafeText.Quote(columns[odd].Name)} has {lists[odd].Count} values, but {SafeText.Quote(columns[0].Name)} has {rows}. Give every column the same length."));
        }

        var header = new Header(Array.ConvertAll(columns, column => column.Name), null);
        IList[] kept = Array.ConvertAll(header.Kept, field => lists[field]);
        double[]?[] doubles = Array.ConvertAll(kept, list => list as double[]);
        int row = 0;
        return RowCollector.Collect(origin, header, new ReadOptions(), rows, cells =>
        {
            if (row == rows)
            {
                return null;
            }

            for (int slot = 0; slot < cells.Length; slot++)
            {
                if (doubles[slot] is { } numbers)
                {
                    cells[slot].AddNumber(numbers[row]);
                }
                else
                {
                    cells[slot].AddObject(kept[slot][row]);
                }
            }

            return ++row;
        });
    }

    public static Table FromRows<[DynamicallyAccessedMembers(RecordMembers.Kept)] T>(IEnumerable<T> rows, ReadOptions options, long rowsBefore = 0)
    {
        var origin = new Origin(RecordMembers.Describe(typeof(T)), "row", IsTyped: true);
        MemberInfo[] members = RecordMembers.Of(typeof(T));
        var header = new Header(Array.ConvertAll(members, member => member.Name), options.Columns);
        long? expected = rows.TryGetNonEnumeratedCount(out int count) ? count : null;
        using IEnumerator<T> source = rows.GetEnumerator();
        long row = rowsBefore;
        return RowCollector.Collect(origin, header, options, expected, cells =>
        {
            if (!source.MoveNext())
            {
                return null;
            }

            object record = source.Current ?? throw new BadInputException($"{origin.Place(row + 1)} is null. Leave it out.");
            for (int slot = 0; slot < cells.Length; slot++)
            {
                cells[slot].AddTyped(members[header.Kept[slot]].Value(record));
            }

            return ++row;
        });
    }

    public static Table FromReader(IDataReader reader, ReadOptions options)
    {
        var origin = new Origin("the query", "row", IsTyped: true);
        string[]? names = DataReaders.Names(reader);
        var header = new Header(names ?? [.. Enumerable.Range(1, reader.FieldCount).Select(number => $"V{number}")], options.Columns);
        Func<int, object?> valueOf = DataReaders.Values(reader);
        long row = 0;
        return RowCollector.Collect(origin, header, options, null, cells =>
        {
            if (!reader.Read())
            {
                return null;
            }

            for (int slot = 0; slot < cells.Length; slot++)
            {
                cells[slot].AddTyped(valueOf(header.Kept[slot]));
            }

            return ++row;
        });
    }

    /// <summary>Adds a value from a source with types, where only the markers that the user names are missing.</summary>
    private static void AddTyped(this CellBuilder cells, object? value) =>
        cells.AddObject(cells.Markers?.Matches(Convert.ToString(value, CultureInfo.InvariantCulture).AsSpan().Trim()) == true ? null : value);

    private static IList ToList(string name, IEnumerable values) => values switch
    {
        _ when string.IsNullOrWhiteSpace(name) => throw new BadInputException("A column has no name. Give it one."),
        null or string or Array { Rank: > 1 } =>
            throw new BadInputException($"The column {SafeText.Quote(name)} is not a list of values. Give it an array or a list."),
        IList list => list,
        IEnumerable<double> numbers => numbers.ToArray(),
        _ => values.Cast<object?>().ToList(),
    };
}
