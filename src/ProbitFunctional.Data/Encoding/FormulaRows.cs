using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>A table read through a formula. A block is one of the table's chunks, less the rows that are left out.</summary>
internal sealed class FormulaRows : IRowSource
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

    public ChunkReader Read(int chunk) => new(Filter, Readers, chunk);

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
            rows.Response.Fill(frame, tile);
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

        private static void FillWeights(Variable variable, Frame frame, Span<double> weights)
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
    }
}
