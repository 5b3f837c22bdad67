using System.Collections;
using System.Data;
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

    public static Table FromRows<T>(IEnumerable<T> rows, ReadOptions options)
    {
        var origin = new Origin($"the {(typeof(T).Name.StartsWith('<') ? "" : $"{typeof(T).Name.Split('`')[0]} ")}rows", "row", IsTyped: true);
        MemberInfo[] members = Members(typeof(T));
        var header = new Header(Array.ConvertAll(members, member => member.Name), options.Columns);
        long? expected = rows.TryGetNonEnumeratedCount(out int count) ? count : null;
        using IEnumerator<T> source = rows.GetEnumerator();
        long row = 0;
        return RowCollector.Collect(origin, header, options, expected, cells =>
        {
            if (!source.MoveNext())
            {
                return null;
            }

            object record = source.Current ?? throw new BadInputException($"{origin.Place(row + 1)} is null. Leave it out.");
            for (int slot = 0; slot < cells.Length; slot++)
            {
                cells[slot].AddTyped(Value(members[header.Kept[slot]], record), options);
            }

            return ++row;
        });
    }

    public static Table FromReader(IDataReader reader, ReadOptions options)
    {
        var origin = new Origin("the query", "row", IsTyped: true);
        var header = new Header([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)], options.Columns);
        long row = 0;
        return RowCollector.Collect(origin, header, options, null, cells =>
        {
            if (!reader.Read())
            {
                return null;
            }

            for (int slot = 0; slot < cells.Length; slot++)
            {
                cells[slot].AddTyped(reader.GetValue(header.Kept[slot]), options);
            }

            return ++row;
        });
    }

    /// <summary>Adds a value from a source with types, where only the markers that the user names are missing.</summary>
    public static void AddTyped(this CellBuilder cells, object? value, ReadOptions options) => cells.AddObject(
        options.Missing is { } markers && markers.Contains(Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim()) ? null : value);

    private static IList ToList(string name, IEnumerable values) => values switch
    {
        _ when string.IsNullOrWhiteSpace(name) => throw new BadInputException("A column has no name. Give it one."),
        null or string or Array { Rank: > 1 } =>
            throw new BadInputException($"The column {SafeText.Quote(name)} is not a list of values. Give it an array or a list."),
        IList list => list,
        IEnumerable<double> numbers => numbers.ToArray(),
        _ => values.Cast<object?>().ToList(),
    };

    private static MemberInfo[] Members(Type type)
    {
        const BindingFlags Visible = BindingFlags.Public | BindingFlags.Instance;
        Type[] owners = type.IsInterface ? [type, .. type.GetInterfaces()] : [type];
        MemberInfo[] members =
        [
            .. owners.SelectMany(owner => owner.GetProperties(Visible)).Where(property =>
                property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike),
            .. type.GetFields(Visible),
        ];
        return members.Length > 0 && !typeof(IEnumerable).IsAssignableFrom(type)
            ? [.. members.DistinctBy(member => member.Name)]
            : throw new BadInputException(
                $"Rows of type {type.Name} have no properties or fields to take as columns. Use a record or a class, or Table.FromColumns.");
    }

    private static object? Value(MemberInfo member, object record) => member is PropertyInfo property
        ? property.GetValue(record, BindingFlags.DoNotWrapExceptions, null, null, CultureInfo.InvariantCulture)
        : ((FieldInfo)member).GetValue(record);
}
