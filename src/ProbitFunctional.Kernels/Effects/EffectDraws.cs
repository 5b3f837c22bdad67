namespace ProbitFunctional.Kernels;

/// <summary>Effects or margins at each of many sets of parameters.</summary>
internal static class EffectDraws
{
    // Some hundreds of microseconds of work on a full tile.
    private const int DrawsInPiece = 128;

    /// <returns>For each draw, the values of <see cref="EffectGradients"/>.</returns>
    public static double[][] Average(MeanFunction function, IEffectRows rows, double[][] draws, CancellationToken cancellation)
    {
        AverageSums?[] sums = new DrawsQuery(function.Family, function.Columns, draws).Sum(rows, 0, draws.Length, cancellation);
        var values = new double[draws.Length][];
        for (int d = 0; d < draws.Length; d++)
        {
            values[d] = sums[d]?.Finish(draws[d]).Values ?? values[d - 1];
            sums[d] = null;
        }

        return values;
    }

    /// <summary>
    /// Each tile is encoded once and stays in cache while all draws pass over it. Threads share out the draws, so each
    /// draw's sum is taken in the order of the rows.
    /// </summary>
    private sealed record DrawsQuery(FamilyKernel Family, int Columns, double[][] Draws) : AverageQuery(Family, Columns)
    {
        protected override AverageSums?[] Sum(MeanFunction function, IEffectRows rows, CancellationToken cancellation)
        {
            // A rejected proposal repeats the draw before it, and with it the effects.
            int[][] pieces = [.. Enumerable.Range(0, Draws.Length).Where(d => d == 0 || !Draws[d].AsSpan().SequenceEqual(Draws[d - 1])).Chunk(DrawsInPiece)];
            RowAverages[] averages = Array.ConvertAll(pieces, _ => new RowAverages(function));
            var sums = new AverageSums?[Draws.Length];
            foreach (EffectTile tile in Enumerable.Range(0, rows.Blocks).SelectMany(rows.Tiles))
            {
                cancellation.ThrowIfCancellationRequested();
                Workers.Run(pieces.Length, Environment.ProcessorCount, piece =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    foreach (int d in pieces[piece])
                    {
                        averages[piece].Add(tile, Draws[d], sums[d] ??= new(function, rows, 0));
                    }
                });
            }

            return sums;
        }
    }
}
