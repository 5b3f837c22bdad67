using System.Collections.Immutable;
using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>A column taken as categories: its sorted levels, and the level of each row.</summary>
internal sealed class Levels
{
    private readonly string column;

    /// <summary>The texts that mean each level; null if the levels are numbers, or each has only its name.</summary>
    private readonly string[][]? spellings;

    [NonSerialized]
    private Dictionary<string, int>? byText;

    [NonSerialized]
    private Dictionary<double, int>? byValue;

    private Levels(Column column, double[] values)
    {
        this.column = column.Name;
        Array.Sort(values);
        Values = [.. values];
        Names = [.. values.Select(NumberText.Name)];
    }

    private Levels(Column column, string[] names, string[][]? spellings = null) => (this.column, Names, this.spellings) = (column.Name, [.. names], spellings);

    /// <summary>The levels in order: numbers by value, and text by its lower-cased form.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>The number of each level, where the levels are numbers; otherwise empty.</summary>
    public ImmutableArray<double> Values { get; } = [];

    public static Levels Of(Column column, ColumnKind kind, int limit)
    {
        if (kind == ColumnKind.Numeric && Union(column, new DistinctNumbers(limit), limit) is { } values)
        {
            return new Levels(column, values);
        }

        limit = kind == ColumnKind.Logical ? int.MaxValue : limit;
        string[] texts = Union(column, new DistinctTexts(limit), limit)!;
        Words.Sort(texts);
        if (kind != ColumnKind.Logical)
        {
            if (kind == ColumnKind.Numeric)
            {
                texts = [.. texts.OrderBy(text => NumberText.Parse(text, column.Origin.DecimalMark, out double value, out _) == NumberForm.None ? 0 : value)];
            }

            return new Levels(column, texts);
        }

        IGrouping<bool?, string>[] truths = [.. texts.GroupBy(Words.Truth).OrderBy(group => group.Key)];
        bool isConsistent = truths.Length == texts.Length;
        return new Levels(
            column,
            [.. truths.Select(group => isConsistent ? group.First() : UsualSpelling(group.First()))],
            [.. truths.Select(group => group.ToArray())]);
    }

    /// <summary>
    /// Fills the span with the index in <see cref="Names"/> of each of a chunk's rows, or -1 where it is missing. The span
    /// is as long as the chunk.
    /// </summary>
    public void ReadCodes(Table table, int chunk, Span<int> codes)
    {
        Column column = table.ReadColumns[this.column];
        Chunk source = column.Chunks[chunk];
        Piece piece = source.Pieces[column.Slot];
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, source.Rows);
        if (piece.NumberCells + piece.TextCells == 0)
        {
            codes.Fill(-1);
        }
        else if (!Values.IsEmpty)
        {
            Dictionary<double, int> byValue = LazyInitializer.EnsureInitialized(ref this.byValue, () => Values.Index().ToDictionary(level => level.Item, level => level.Index));
            double[] numbers = source.Read<double>(piece.Numbers);
            for (int row = 0; row < codes.Length; row++)
            {
                codes[row] = double.IsNaN(numbers[row]) ? -1 : byValue[numbers[row]];
            }
        }
        else if (piece.NumberCells == 0)
        {
            int[] levels = Array.ConvertAll(source.Words(column.Slot), CodeOf);
            source.Read(piece.Codes, 0, codes);
            foreach (ref int code in codes)
            {
                code = code < 0 ? -1 : levels[code];
            }
        }
        else
        {
            string?[] cells = column.ReadText(chunk);
            for (int row = 0; row < codes.Length; row++)
            {
                codes[row] = cells[row] is { } text ? CodeOf(text) : -1;
            }
        }
    }

    private static string UsualSpelling(string word) => word.Length <= "yes".Length ? word.ToLowerInvariant() : word.ToUpperInvariant();

    /// <summary>The different values of all parts; null if one gives null.</summary>
    private static T[]? Union<T>(Column column, ColumnQuery<HashSet<T>?> query, int limit)
    {
        HashSet<T>? all = null;
        foreach (HashSet<T>? more in column.Ask(query))
        {
            if (more is null)
            {
                return null;
            }

            all?.UnionWith(more);
            if ((all ??= more).Count > limit)
            {
                throw TooMany(column, limit);
            }
        }

        return [.. all!];
    }

    private static BadInputException TooMany(Column column, int limit) => new(string.Create(
        CultureInfo.InvariantCulture,
        $"{column.Origin.Name}: {SafeText.Name(column.Name)} has more than {limit:N0} different values, which is the limit on a category's levels. If it is an identifier, leave it out of the formula; otherwise merge its rare levels."));

    private int CodeOf(string text) => (byText ?? LazyInitializer.EnsureInitialized(ref byText, ByText))[text];

    private Dictionary<string, int> ByText() =>
        Names.SelectMany((name, code) => (spellings?[code] ?? [name]).Select(text => KeyValuePair.Create(text, code))).ToDictionary(StringComparer.Ordinal);

    /// <summary>It stops past the limit. Null if the column has whole numbers too long for a double, which only their text tells apart.</summary>
    private sealed record DistinctNumbers(int Limit) : ColumnQuery<HashSet<double>?>
    {
        public override HashSet<double>? Of(Column column)
        {
            var values = new HashSet<double>();
            foreach (Chunk chunk in column.Chunks)
            {
                Piece piece = chunk.Pieces[column.Slot];
                foreach (double number in chunk.Read<double>(piece.Numbers))
                {
                    if (Math.Abs(number) >= NumberText.ExactLimit && double.IsFinite(number) && piece.Codes.Count > 0)
                    {
                        return null;
                    }

                    // Adding zero makes -0 into 0.
                    if (!double.IsNaN(number) && values.Add(number + 0.0) && values.Count > Limit)
                    {
                        return values;
                    }
                }
            }

            return values;
        }
    }

    /// <summary>It stops past the limit.</summary>
    private sealed record DistinctTexts(int Limit) : ColumnQuery<HashSet<string>?>
    {
        public override HashSet<string> Of(Column column)
        {
            var texts = new HashSet<string>(StringComparer.Ordinal);
            for (int index = 0; index < column.Chunks.Length && texts.Count <= Limit; index++)
            {
                Chunk chunk = column.Chunks[index];
                IEnumerable<string?> cells = chunk.Pieces[column.Slot].NumberCells == 0 ? chunk.Words(column.Slot) : column.ReadText(index);
                texts.UnionWith(cells.OfType<string>());
            }

            return texts;
        }
    }
}
