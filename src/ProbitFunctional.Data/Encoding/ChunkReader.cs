using System.Buffers;
using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>A chunk's level of a category in each row: -1 where the cell is missing or matches no level.</summary>
internal delegate int[] LevelReader(int chunk);

/// <summary>Reads the kept rows of one chunk, for one thread. Rows are numbered among the kept ones.</summary>
/// <param name="filter">The table and its kept rows.</param>
/// <param name="readers">A reader for each category that is a plain column.</param>
/// <param name="chunk">The chunk.</param>
internal sealed class ChunkReader(RowFilter filter, IReadOnlyDictionary<Variable, LevelReader> readers, int chunk)
{
    private readonly Table table = filter.Table;
    private readonly Dictionary<Variable, int[]> levels = [];
    private readonly Dictionary<(string Column, string Text), bool[]> matches = [];

    public KeptRows Kept { get; } = filter.Keep(chunk);

    /// <summary>Whether a cell is the text that a formula compares it with. Yes and TRUE match in any letter case.</summary>
    public static bool IsMatch(string? cell, string text) =>
        cell == text || (cell is not null && Words.Truth(text) is { } truth && Words.Truth(cell) == truth);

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
        levels.TryGetValue(variable, out int[]? known) ? known : levels[variable] = Kept.Pick(readers[variable](chunk));

    /// <summary>Whether each kept row's cell is this text.</summary>
    public bool[] Matches(string column, string text)
    {
        if (!matches.TryGetValue((column, text), out bool[]? found))
        {
            string composed = Words.Compose(text);
            matches[(column, text)] = found = Array.ConvertAll(Kept.Pick(table.Column(column).ReadText(chunk)), cell => IsMatch(cell, composed));
        }

        return found;
    }
}
