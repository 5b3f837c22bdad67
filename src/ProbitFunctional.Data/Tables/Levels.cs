using System.Collections.Immutable;
using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>A column taken as categories: its sorted levels, and the level of each row.</summary>
internal sealed class Levels
{
    private readonly Column column;
    private readonly Dictionary<string, int> byText = new(StringComparer.Ordinal);
    private readonly Dictionary<double, int>? byValue;

    private Levels(Column column, double[] values)
    {
        this.column = column;
        Array.Sort(values);
        Values = [.. values];
        Names = [.. values.Select(NumberText.Name)];
        byValue = values.Index().ToDictionary(level => level.Item, level => level.Index);
    }

    private Levels(Column column, string[] names, IEnumerable<(string Text, int Code)> spellings)
    {
        this.column = column;
        Names = [.. names];
        foreach ((string text, int code) in spellings)
        {
            byText[text] = code;
        }
    }

    /// <summary>The levels in order: numbers by value, and text by its lower-cased form.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>The number of each level, where the levels are numbers; otherwise empty.</summary>
    public ImmutableArray<double> Values { get; } = [];

    public static Levels Of(Column column, ColumnKind kind, int limit)
    {
        if (kind == ColumnKind.Numeric && DistinctNumbers(column, limit) is { } values)
        {
            return new Levels(column, values);
        }

        string[] texts = DistinctTexts(column, kind == ColumnKind.Logical ? int.MaxValue : limit);
        Words.Sort(texts);
        if (kind != ColumnKind.Logical)
        {
            if (kind == ColumnKind.Numeric)
            {
                texts = [.. texts.OrderBy(text => NumberText.Parse(text, column.Origin.DecimalMark, out double value, out _) == NumberForm.None ? 0 : value)];
            }

            return new Levels(column, texts, texts.Select((text, code) => (text, code)));
        }

        IGrouping<bool?, string>[] truths = [.. texts.GroupBy(Words.Truth).OrderBy(group => group.Key)];
        bool isConsistent = truths.Length == texts.Length;
        return new Levels(
            column,
            [.. truths.Select(group => isConsistent ? group.First() : UsualSpelling(group.First()))],
            truths.SelectMany((group, code) => group.Select(text => (text, code))));
    }

    /// <summary>
    /// Fills the span with the index in <see cref="Names"/> of each of a chunk's rows, or -1 where it is missing. The span
    /// is as long as the chunk.
    /// </summary>
    public void ReadCodes(int chunk, Span<int> codes)
    {
        Chunk source = column.Chunks[chunk];
        Piece piece = source.Pieces[column.Slot];
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, source.Rows);
        if (piece.NumberCells + piece.TextCells == 0)
        {
            codes.Fill(-1);
        }
        else if (byValue is not null)
        {
            double[] numbers = source.Read<double>(piece.Numbers);
            for (int row = 0; row < codes.Length; row++)
            {
                codes[row] = double.IsNaN(numbers[row]) ? -1 : byValue[numbers[row]];
            }
        }
        else if (piece.NumberCells == 0)
        {
            int[] levels = Array.ConvertAll(source.Words(column.Slot), word => byText[word]);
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
                codes[row] = cells[row] is { } text ? byText[text] : -1;
            }
        }
    }

    private static string UsualSpelling(string word) => word.Length <= "yes".Length ? word.ToLowerInvariant() : word.ToUpperInvariant();

    // Null if the column has whole numbers too long for a double, which only their text tells apart.
    private static double[]? DistinctNumbers(Column column, int limit)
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
                if (!double.IsNaN(number) && values.Add(number + 0.0) && values.Count > limit)
                {
                    throw TooMany(column, limit);
                }
            }
        }

        return [.. values];
    }

    private static string[] DistinctTexts(Column column, int limit)
    {
        var texts = new HashSet<string>(StringComparer.Ordinal);
        for (int index = 0; index < column.Chunks.Length; index++)
        {
            Chunk chunk = column.Chunks[index];
            IEnumerable<string?> cells = chunk.Pieces[column.Slot].NumberCells == 0 ? chunk.Words(column.Slot) : column.ReadText(index);
            texts.UnionWith(cells.OfType<string>());
            if (texts.Count > limit)
            {
                throw TooMany(column, limit);
            }
        }

        return [.. texts];
    }

    private static BadInputException TooMany(Column column, int limit) => new(string.Create(
        CultureInfo.InvariantCulture,
        $"{column.Origin.Name}: {SafeText.Name(column.Name)} has more than {limit:N0} different values, which is the limit on a category's levels. If it is an identifier, leave it out of the formula; otherwise merge its rare levels."));
}
