using System.Buffers;
using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Reads the kept rows of one chunk, for one thread. Rows are numbered among the kept ones.</summary>
/// <param name="table">The table.</param>
/// <param name="readers">A reader for each category that is a plain column.</param>
/// <param name="chunk">The chunk.</param>
/// <param name="kept">The rows.</param>
internal sealed class ChunkReader(Table table, IReadOnlyDictionary<Variable, LevelReader> readers, int chunk, KeptRows kept)
{
    private readonly Dictionary<Variable, int[]> levels = [];
    private readonly Dictionary<Input, bool[]> matches = [];

    public ChunkReader(RowFilter filter, IReadOnlyDictionary<Variable, LevelReader> readers, int chunk)
        : this(filter.Table, readers, chunk, filter.Keep(chunk))
    {
    }

    /// <summary>The readers for rows of which no category is read.</summary>
    public static IReadOnlyDictionary<Variable, LevelReader> NoLevels { get; } = new Dictionary<Variable, LevelReader>();

    /// <summary>The offsets that may be the logarithm of zero, as they may in a row that is only predicted.</summary>
    public IReadOnlyList<Variable> Exposures { get; init; } = [];

    public int Chunk => chunk;

    public KeptRows Kept => kept;

    /// <summary>Whether a cell is the text that a formula compares it with. Yes and TRUE match in any letter case.</summary>
    public static bool IsMatch(string? cell, string text) =>
        cell == text || (cell is not null && Words.Truth(text) is { } truth && Words.Truth(cell) == truth);

    /// <summary>Whether a cell matches one of these composed texts.</summary>
    public static bool IsAny(string? cell, string[] texts)
    {
        foreach (string text in texts)
        {
            if (IsMatch(cell, text))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The kept rows, a tile's worth at a time.</summary>
    public IEnumerable<Frame> Frames()
    {
        for (int first = 0; first < Kept.Count; first += Tile.Capacity)
        {
            yield return new(this, first, Math.Min(Tile.Capacity, Kept.Count - first));
        }
    }

    public string Place(int row) => table.Place(chunk, Kept.PlaceOf(row));

    /// <summary>A cell as it was written, for a message.</summary>
    public string Cell(string column, int row) => table.Column(column).ReadText(chunk)[Kept.PlaceOf(row)] ?? "";

    public void ReadNumbers(string name, int first, Span<double> numbers)
    {
        Column column = table.Column(name);
        int start = Kept.PlaceOf(first), length = Kept.PlaceOf(first + numbers.Length - 1) + 1 - start;
        if (length == numbers.Length)
        {
            column.ReadNumbers(chunk, start, numbers);
            return;
        }

        double[] all = ArrayPool<double>.Shared.Rent(length);
        column.ReadNumbers(chunk, start, all.AsSpan(0, length));
        ReadOnlySpan<int> places = Kept.Places.AsSpan(first, numbers.Length);
        for (int i = 0; i < places.Length; i++)
        {
            numbers[i] = all[places[i] - start];
        }

        ArrayPool<double>.Shared.Return(all);
    }

    /// <summary>The level of each kept row, for a category that is a plain column.</summary>
    public int[] Levels(Variable variable) =>
        levels.TryGetValue(variable, out int[]? known) ? known : levels[variable] = Kept.Pick(readers[variable].Read(table, chunk));

    /// <summary>Whether each kept row's cell is one of the input's texts.</summary>
    public bool[] Matches(Input input)
    {
        if (!matches.TryGetValue(input, out bool[]? found))
        {
            string[] texts = Array.ConvertAll(input.Texts!, text => Words.Compose(text));
            matches[input] = found = Array.ConvertAll(Kept.Pick(table.Column(input.Column).ReadText(chunk)), cell => IsAny(cell, texts));
        }

        return found;
    }
}
