using System.Data;
using System.Data.Common;

namespace ProbitFunctional.Data;

/// <summary>
/// Reads an <see cref="IDataReader"/> by whichever members it has. Those of databases have them all, but one that is
/// written for a bulk copy or a spreadsheet often throws from most.
/// </summary>
internal static class DataReaders
{
    /// <summary>The columns' names; null if the reader cannot tell them.</summary>
    public static string[]? Names(IDataReader reader) =>
        Attempt(() => Enumerable.Range(0, reader.FieldCount).Select(reader.GetName).ToArray())
        ?? Attempt(() => reader.GetSchemaTable() is { } schema && schema.Columns.Contains(SchemaTableColumn.ColumnName) && schema.Rows.Count == reader.FieldCount
            ? schema.Rows.Cast<DataRow>().Select(row => $"{row[SchemaTableColumn.ColumnName]}").ToArray()
            : null);

    /// <summary>Gives a field of the current row. A way that the reader lacks is tried once.</summary>
    public static Func<int, object?> Values(IDataReader reader)
    {
        Func<int, object?>[] ways = [reader.GetValue, field => reader[field], field => Typed(reader, field)];
        int way = 0;
        return field =>
        {
            while (true)
            {
                try
                {
                    return ways[way](field);
                }
                catch (Exception error) when (IsAbsence(error))
                {
                    way = way + 1 < ways.Length ? way + 1 : throw new BadInputException(
                        $"{reader.GetType().Name} gives no value for its field {field}. Use a reader that has GetValue, or leave that column out of ReadOptions.Columns.",
                        error);
                }
            }
        };
    }

    private static object? Typed(IDataReader reader, int field) => reader.IsDBNull(field) ? null : Type.GetTypeCode(reader.GetFieldType(field)) switch
    {
        TypeCode.Boolean => reader.GetBoolean(field),
        TypeCode.Byte => reader.GetByte(field),
        TypeCode.Int16 => reader.GetInt16(field),
        TypeCode.Int32 => reader.GetInt32(field),
        TypeCode.Int64 => reader.GetInt64(field),
        TypeCode.Single => reader.GetFloat(field),
        TypeCode.Double => reader.GetDouble(field),
        TypeCode.Decimal => reader.GetDecimal(field),
        TypeCode.DateTime => reader.GetDateTime(field),
        _ => reader.GetString(field),
    };

    private static string[]? Attempt(Func<string[]?> names)
    {
        try
        {
            return names();
        }
        catch (Exception error) when (IsAbsence(error))
        {
            return null;
        }
    }

    private static bool IsAbsence(Exception error) => error is NotSupportedException or NotImplementedException;
}
