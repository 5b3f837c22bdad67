using System.Collections;
using System.Data;
using System.Diagnostics.CodeAnalysis;
using ProbitFunctional.Data;

namespace ProbitFunctional;

public sealed partial class Table
{
    /// <summary>
    /// Copies columns of equal length. Values may be numbers, strings, booleans or enums; null and NaN are missing.
    /// </summary>
    /// <exception cref="BadInputException">The lengths differ.</exception>
    public static Table FromColumns(params (string Name, IEnumerable Values)[] columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return ObjectSources.FromColumns(columns);
    }

    /// <summary>Copies a dictionary of columns of equal length.</summary>
    /// <exception cref="BadInputException">The lengths differ.</exception>
    public static Table FromColumns<TValues>(IEnumerable<KeyValuePair<string, TValues>> columns)
        where TValues : IEnumerable
    {
        ArgumentNullException.ThrowIfNull(columns);
        return ObjectSources.FromColumns([.. columns.Select(column => (column.Key, (IEnumerable)column.Value))]);
    }

    /// <summary>Copies records, in one pass. Each public property or field of <typeparamref name="T"/> is a column.</summary>
    /// <exception cref="BadInputException">A row is null, or the type has no such member.</exception>
    public static Table FromRows<[DynamicallyAccessedMembers(RecordMembers.Kept)] T>(IEnumerable<T> rows, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return ObjectSources.FromRows(rows, options ?? new ReadOptions());
    }

    /// <summary>
    /// Copies the remaining rows of a reader's current result, and leaves the reader open. If the reader has no names for
    /// its columns, they are V1, V2 and so on.
    /// </summary>
    public static Table FromReader(IDataReader reader, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(reader);
        return ObjectSources.FromReader(reader, options ?? new ReadOptions());
    }
}
