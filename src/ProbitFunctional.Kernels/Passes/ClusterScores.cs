namespace ProbitFunctional.Kernels;

/// <summary>Σ s s′ over the clusters' scores s, as a p × p array, and the number of clusters that have rows.</summary>
internal sealed record ClusterScores(double[] Meat, int Count)
{
    public static ClusterScores Sum(Design design, double[] coefficients) =>
        Sum(design, coefficients, Math.Min(SpillFile.MemoryBudget / 4, 256 << 20));

    /// <summary>Each pass serves as many clusters as fit in so many bytes. The result does not depend on that.</summary>
    public static ClusterScores Sum(Design design, double[] coefficients, long bytes)
    {
        int p = design.Columns, clusters = design.Totals.Clusters, count = 0;
        int atOnce = (int)Math.Min(clusters, Math.Max(1, bytes / (sizeof(double) * p * Tile.Capacity)) * Tile.Capacity);
        double[] scores = new double[atOnce * p], sums = new double[p * p];
        var hasRows = new bool[atOnce];
        for (int first = 0; first < clusters; first += atOnce)
        {
            Array.Clear(scores);
            Array.Clear(hasRows);
            for (int index = 0; index < design.Tiles; index++)
            {
                AddRows(design, design.TileAt(index), coefficients, first, scores, hasRows);
            }

            count += hasRows.AsSpan().Count(true);
            AddProducts(scores, p, sums);
        }

        return new(CrossProduct.Mirror(sums, p), count);
    }

    private static void AddRows(Design design, Tile tile, double[] coefficients, int first, Span<double> scores, Span<bool> hasRows)
    {
        int p = design.Columns;
        Span<double> space = Scratch.Slots(Likelihood.Slots + p), columns = space.From(Likelihood.Slots), slopes = [], labels = tile.Clusters;
        for (int i = 0; i < labels.Length; i++)
        {
            int cluster = (int)labels[i] - first;
            if (cluster < 0 || cluster >= hasRows.Length)
            {
                continue;
            }

            if (slopes.IsEmpty)
            {
                slopes = Likelihood.Terms(design, tile, coefficients, space).Slope;
                Products.Expand(tile, columns);
            }

            hasRows[cluster] = true;
            Span<double> score = scores.Slice(cluster * p, p);
            for (int j = 0; j < p; j++)
            {
                score[j] += slopes[i] * columns[(j * Tile.Capacity) + i];
            }
        }
    }

    /// <summary>The scores are rows in their turn, so the design's own product serves.</summary>
    private static void AddProducts(Span<double> scores, int p, Span<double> sums)
    {
        var layout = new RowLayout(p, false, [], RowExtras.None);
        Span<double> space = Scratch.Slots(layout.Slots + 1 + CrossProduct.Slots), own = space.From(layout.Slots);
        for (; !scores.IsEmpty; scores = scores[Math.Min(scores.Length, Tile.Capacity * p)..])
        {
            space.Clear();
            var tile = new Tile(layout, space[..layout.TileLength], Math.Min(scores.Length / p, Tile.Capacity));
            for (int j = 0; j < p; j++)
            {
                for (int i = 0; i < tile.Rows; i++)
                {
                    space[(j * Tile.Capacity) + i] = scores[(i * p) + j];
                }
            }

            CrossProduct.Add(tile, Products.Frequencies(tile, own), own.From(1), sums);
        }
    }
}
