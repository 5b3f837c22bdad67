namespace ProbitFunctional.Kernels;

/// <summary>Average marginal effects at each of many sets of coefficients.</summary>
internal static class EffectDraws
{
    // Some hundreds of microseconds of work on a full tile.
    private const int DrawsInPiece = 128;

    /// <summary>
    /// Each tile is encoded once and stays in cache while all draws pass over it. Threads share out the draws, so each
    /// draw's sum is taken in the order of the rows.
    /// </summary>
    /// <returns>For each draw, its effects.</returns>
    public static double[][] Average(FamilyKind family, IEffectRows rows, double[][] draws, CancellationToken cancellation)
    {
        // A rejected proposal repeats the draw before it, and with it the effects.
        int[] fresh = [.. Enumerable.Range(0, draws.Length).Where(d => d == 0 || !draws[d].AsSpan().SequenceEqual(draws[d - 1]))];
        var sums = new double[draws.Length][];
        var slopes = new double[draws.Length];
        var ones = new double[Tile.Capacity];
        double weight = 0;
        foreach (EffectTile tile in Enumerable.Range(0, rows.Blocks).SelectMany(rows.Tiles))
        {
            cancellation.ThrowIfCancellationRequested();
            double[] weights = Products.Frequencies(tile.Tile, ones).ToArray();
            weight += Slot.Sum(weights, tile.Tile.Padded);
            Workers.Run((fresh.Length + DrawsInPiece - 1) / DrawsInPiece, Environment.ProcessorCount, piece =>
            {
                Span<double> space = stackalloc double[4 * Tile.Capacity];
                foreach (int d in fresh.AsSpan(piece * DrawsInPiece, Math.Min(DrawsInPiece, fresh.Length - (piece * DrawsInPiece))))
                {
                    slopes[d] += Add(family, tile, weights, draws[d], space, sums[d] ??= new double[rows.Names.Count]);
                }
            });
        }

        for (int d = 0; d < draws.Length; d++)
        {
            sums[d] = sums[d] is { } own ? Finish(own, slopes[d], weight, rows.Plain, draws[d]) : sums[d - 1];
        }

        return sums;
    }

    /// <summary>Adds a tile to the sums of the effects that are not plain, and gives its Σ w μ′.</summary>
    private static double Add(FamilyKind family, EffectTile rows, double[] weights, double[] coefficients, Span<double> space, double[] sums)
    {
        int padded = rows.Tile.Padded;
        Span<double> eta = space.Slot(0), slope = space.Slot(1), moved = space.Slot(2), rest = space.Slot(3);
        Products.Predict(rows.Tile, coefficients, eta);
        Means.At(family, eta[..padded], [], slope, []);
        Slot.Multiply(weights, slope, slope, padded);
        foreach ((int effect, RowPart derivative) in rows.Slopes)
        {
            moved.Clear();
            derivative.AddTo(moved, 1, coefficients, padded);
            sums[effect] += Slot.Dot(slope, moved, padded);
        }

        foreach ((int first, RowPart actual, RowPart[] levels) in rows.Categories)
        {
            eta.CopyTo(rest);
            actual.AddTo(rest, -1, coefficients, padded);
            double reference = 0;
            for (int level = 0; level < levels.Length; level++)
            {
                rest.CopyTo(moved);
                levels[level].AddTo(moved, 1, coefficients, padded);
                Means.At(family, moved[..padded], moved, [], []);
                double total = Slot.Dot(weights, moved, padded);
                if (level == 0)
                {
                    reference = total;
                }
                else
                {
                    sums[first + level - 1] += total - reference;
                }
            }
        }

        return Slot.Sum(slope, padded);
    }

    private static double[] Finish(double[] sums, double slopes, double weight, IReadOnlyList<PlainEffect> plain, double[] coefficients)
    {
        foreach ((int effect, int column) in plain)
        {
            sums[effect] = slopes * coefficients[column];
        }

        return Array.ConvertAll(sums, sum => sum / weight);
    }
}
