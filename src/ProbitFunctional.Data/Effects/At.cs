using System.Collections.Immutable;
using ProbitFunctional.Data;

namespace ProbitFunctional;

/// <summary>The values at which a column is held, for margins and doses. Several columns give every combination.</summary>
public sealed class At
{
    /// <summary>Holds a column at each of these numbers.</summary>
    /// <exception cref="BadInputException">There is no value.</exception>
    public At(string column, params double[] values)
        : this(column, Array.ConvertAll(values ?? throw new ArgumentNullException(nameof(values)), NumberText.Name))
    {
    }

    /// <summary>Holds a column at each of these levels.</summary>
    /// <exception cref="BadInputException">There is no level, or one is null.</exception>
    public At(string column, params string[] levels)
    {
        ArgumentNullException.ThrowIfNull(column);
        ArgumentNullException.ThrowIfNull(levels);
        Column = column;
        Values = levels.Length > 0 && Array.IndexOf(levels, null) < 0 ? [.. levels] : throw new BadInputException($"A value for {SafeText.Name(column)} is missing. Give at least one, and no null.");
    }

    /// <summary>The column, as the data name it.</summary>
    public string Column { get; }

    /// <summary>The values, as text.</summary>
    public ImmutableArray<string> Values { get; }

    /// <summary>The column and its values, as in <c>age=30,60</c>.</summary>
    public override string ToString() => $"{Column}={string.Join(',', Values)}";
}
