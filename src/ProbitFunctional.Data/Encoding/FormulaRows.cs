using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>A table read through a formula. A block is one of the table's chunks, less the rows that are left out.</summary>
internal sealed class FormulaRows : IRowSource, ITermSource
{
    public required Formula Formula { get; init; }

    /// <summary>The columns that a dot in the formula stands for.</summary>
    public required IReadOnlyList<string> DotColumns { get; init; }

    public required Coding Coding { get; init; }

    public required RowFilter Filter { get; init; }

    public required IReadOnlyDictionary<Variable, LevelReader> Readers { get; init; }

    public required Response Response { get; init; }

    public required Variable? Weights { get; init; }

    public required LevelReader? Clusters { get; init; }

    public required RowLayout Layout { get; init; }

    public required IReadOnlyList<int> BlockRows { get; init; }

    public static void FillWeights(Variable variable, Frame frame, Span<double> weights)
    {
        frame.CopyValues(variable, weights);
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] < 0)
            {
                throw new BadInputException(
                    $"{frame.Place(i)}: the weight {SafeText.Name(variable.Label)} is {NumberText.Name(weights[i])}, which is negative. "
                    + "A weight says how often its row occurs: correct it, or make it 0 to leave the row out.");
            }
        }
    }

    /// <summary>A chunk's kept rows, or one in so many of them.</summary>
    public TermColumns[] Terms => [.. Coding.ModelTerms.Select(term => new TermColumns(term.Name, [.. Enumerable.Range(term.First, term.Width)], term.Variables))];

    public ChunkReader Read(int chunk, int spacing = 1)
    {
        KeptRows kept = Filter.Keep(chunk);
        if (spacing > 1)
        {
            // Fibonacci hashing takes the rows evenly, and in no period that the data could share.
            long before = BlockRows.Take(chunk).Sum(rows => (long)rows);
            int[] places = [.. Enumerable.Range(0, kept.Count).Where(row => unchecked((ulong)(before + row) * 0x9E3779B97F4A7C15) <= ulong.MaxValue / (ulong)spacing).Select(kept.PlaceOf)];
            kept = new(places.Length, places, 0);
        }

        return new(Filter.Table, Readers, chunk, kept);
    }

    /// <summary>How many single trials or observations each row stands for.</summary>
    public double[] Units(Frame frame)
    {
        double[] frequencies = Weights is null ? frame.Ones : frame.Values(Weights);
        if (!Response.HasTrials)
        {
            return frequencies;
        }

        var units = new double[Tile.Capacity];
        Response.Fill(frame, stackalloc double[frame.Rows], units.AsSpan(0, frame.Rows));
        Slot.Multiply(frequencies, units, units, Tile.Capacity);
        return units;
    }

    /// <summary>The levels that a column has in the kept rows.</summary>
    public Category LevelsOf(string name)
    {
        Column column = Filter.Table.Column(name);
        return new LevelSurvey(Filter, false, new Dictionary<string, string>(), Coding.Binder).Present(column, column.Levels(int.MaxValue));
    }

    /// <summary>A column's levels, if the terms take it as a category or only compare it with text; otherwise null.</summary>
    public Category? CategoryOf(string column) =>
        Coding.Variables.FirstOrDefault(variable => variable.PlainColumn == column && variable.Category is not null)?.Category
        ?? (Coding.Variables.Concat(Coding.Offsets).SelectMany(variable => variable.Expression.Inputs).All(input => input.Column != column || input.Texts is not null) ? LevelsOf(column) : null);

    /// <summary>A numeric column in the kept rows, each counted once.</summary>
    public WeightedValues ValuesOf(string column) => new(Filter.Frames(), Variable.OfColumn(column), null);

    public IRowBlock Open(int block)
    {
        ChunkReader reader = Read(block);
        return new Block(this, reader, Clusters is null ? null : reader.Kept.Pick(Clusters(block)));
    }

    private sealed class Block(FormulaRows rows, ChunkReader reader, int[]? clusters) : IRowBlock
    {
        public void Fill(int firstRow, Tile tile)
        {
            var frame = new Frame(reader, firstRow, tile.Rows);
            TermEncoder.Fill(rows.Coding, frame, tile);
            rows.Response.Fill(frame, tile.Response, tile.Trials);
            if (rows.Weights is { } weights)
            {
                FillWeights(weights, frame, tile.Weights);
            }

            for (int i = 0; clusters is not null && i < tile.Rows; i++)
            {
                tile.Clusters[i] = clusters[firstRow + i];
            }
        }

        public void Dispose()
        {
        }
    }
}
