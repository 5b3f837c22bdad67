namespace ProbitFunctional.Kernels;

/// <summary>Effects or margins at each of many sets of parameters.</summary>
internal static class EffectDraws
{
    // Some hundreds of microseconds of work on a full tile.
    private const int DrawsInPiece = 128;

    /// <summary>
    /// Each tile is encoded once and stays in cache while all draws pass over it. Threads share out the draws, so each
    /// draw's sum is taken in the order of the rows.
    /// </summary>
    /// <returns>For each draw, the values of <see cref="EffectGradients"/>.</returns>
    public static double[][] Average(MeanFunction function, IEffectRows rows, double[][] draws, CancellationToken cancellation)
    {
        // A rejected proposal repeats the draw before it, and with it the effects.
        int[][] pieces = [.. Enumerable.Range(0, draws.Length).Where(d => d == 0 || !draws[d].AsSpan().SequenceEqual(draws[d - 1])).Chunk(DrawsInPiece)];
        RowAverages[] averages = Array.ConvertAll(pieces, _ => new RowAverages(function));
        var sums = new AverageSums?[draws.Length];
        foreach (EffectTile tile in Enumerable.Range(0, rows.Blocks).SelectMany(rows.Tiles))
        {
            cancellation.ThrowIfCancellationRequested();
            Workers.Run(pieces.Length, Environment.ProcessorCount, piece =>
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (int d in pieces[piece])
                {
                    averages[piece].Add(tile, draws[d], sums[d] ??= new(function, rows, 0));
                }
            });
        }

        var values = new double[draws.Length][];
        for (int d = 0; d < draws.Length; d++)
        {
            values[d] = sums[d]?.Finish(draws[d]).Values ?? values[d - 1];
            sums[d] = null;
        }

        return values;
    }
}
