namespace ProbitFunctional.Kernels.Tests;

/// <summary>Plain rows, as a source for a design and as the input of the scalar versions.</summary>
internal sealed record Rows(double[][] X, double[] Y) : IRowSource
{
    public double[]? Weights { get; init; }

    public double[]? Trials { get; init; }

    public double[]? Offset { get; init; }

    public IndicatorRun[] Runs { get; init; } = [];

    public int BlockSize { get; init; } = 1000;

    public RowLayout Layout => new(
        X[0].Length,
        false,
        Runs,
        (Weights is null ? 0 : RowExtras.Weights) | (Trials is null ? 0 : RowExtras.Trials) | (Offset is null ? 0 : RowExtras.Offset));

    public IReadOnlyList<int> BlockRows => [.. Y.Chunk(BlockSize).Select(block => block.Length)];

    /// <summary>Binomial rows of three trials, with weights and an offset.</summary>
    public static Rows Random(int rows, int columns, params IndicatorRun[] runs)
    {
        var random = new Random((rows * 1000) + columns);
        double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
        double[][] x = [.. Enumerable.Range(0, rows).Select(_ => Draw(columns, () => random.NextDouble() - 0.4))];
        foreach (double[] row in x)
        {
            foreach (IndicatorRun run in runs)
            {
                Array.Clear(row, run.First, run.Count);
                row[run.First + random.Next(run.Count)] = random.Next(3);
            }
        }

        return new Rows(x, Draw(rows, () => random.Next(4)))
        {
            Weights = Draw(rows, () => 0.5 + random.Next(3)),
            Trials = Draw(rows, () => 3),
            Offset = Draw(rows, random.NextDouble),
            Runs = runs,
        };
    }

    public Design Build(FamilyKernel? family = null, bool onDisk = false) => DesignBuilder.Build(family ?? new Binomial<LogitLink>(), this, onDisk);

    public IRowBlock Open(int block) => new Block(this, block * BlockSize);

    private sealed class Block(Rows rows, int start) : IRowBlock
    {
        public void Fill(int firstRow, Tile tile)
        {
            int first = start + firstRow;
            rows.Y.AsSpan(first, tile.Rows).CopyTo(tile.Response);
            rows.Weights?.AsSpan(first, tile.Rows).CopyTo(tile.Weights);
            rows.Trials?.AsSpan(first, tile.Rows).CopyTo(tile.Trials);
            rows.Offset?.AsSpan(first, tile.Rows).CopyTo(tile.Offset);
            for (int i = 0; i < tile.Rows; i++)
            {
                double[] row = rows.X[first + i];
                foreach (int j in tile.Layout.Dense)
                {
                    tile.Column(j)[i] = row[j];
                }

                for (int run = 0; run < rows.Runs.Length; run++)
                {
                    int position = Math.Max(0, row.AsSpan(rows.Runs[run].First, rows.Runs[run].Count).IndexOfAnyExcept(0.0));
                    tile.RunPositions(run)[i] = position;
                    tile.RunValues(run)[i] = row[rows.Runs[run].First + position];
                }
            }
        }

        public void Dispose()
        {
            // Nothing is held.
        }
    }
}
