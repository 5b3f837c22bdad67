namespace ProbitFunctional.Kernels;

/// <summary>
/// Σ s s′ over the clusters' scores s, as a square array; the number of clusters that have rows; and for each direction,
/// the sums of <see cref="Influence.VarianceShares"/> over the clusters.
/// </summary>
internal sealed record ClusterScores(double[] Meat, int Count, (double Sum, double Squares)[] Shares)
{
    /// <summary>Each pass serves as many clusters as fit in so many bytes. The result does not depend on that.</summary>
    public static ClusterScores Sum(Design design, double[] parameters, double[][] directions, long bytes)
    {
        int size = design.Parameters, width = size + directions.Length + 1, clusters = design.Totals.Clusters, count = 0;
        int atOnce = (int)Math.Min(clusters, Math.Max(1, bytes / (sizeof(double) * width * Tile.Capacity)) * Tile.Capacity);
        var meat = new double[size * size];
        var shares = new (double Sum, double Squares)[directions.Length];
        for (int first = 0; first < clusters; first += atOnce)
        {
            double[] sums = design.Sum(new ByClusterPass(parameters, directions, first, atOnce)).InOrder(atOnce);
            AddProducts(sums, width, size, meat);
            for (int at = 0; at < sums.Length; at += width)
            {
                count += sums[at + width - 1] > 0 ? 1 : 0;
                for (int k = 0; k < shares.Length; k++)
                {
                    double share = sums[at + size + k];
                    shares[k] = (shares[k].Sum + share, shares[k].Squares + (share * share));
                }
            }
        }

        return new(CrossProduct.Mirror(meat, size), count, shares);
    }

    /// <summary>The scores are rows in their turn, so the design's own product serves.</summary>
    private static void AddProducts(Span<double> scores, int width, int size, Span<double> sums)
    {
        var layout = new RowLayout(size, false, [], RowExtras.None);
        Span<double> space = Scratch.Slots(layout.Slots + 1 + CrossProduct.Slots), own = space.From(layout.Slots);
        for (; !scores.IsEmpty; scores = scores[Math.Min(scores.Length, Tile.Capacity * width)..])
        {
            space.Clear();
            var tile = new Tile(layout, space[..layout.TileLength], Math.Min(scores.Length / width, Tile.Capacity));
            for (int j = 0; j < size; j++)
            {
                for (int i = 0; i < tile.Rows; i++)
                {
                    space[(j * Tile.Capacity) + i] = scores[(i * width) + j];
                }
            }

            CrossProduct.Add(tile, Products.Frequencies(tile, own), own.From(1), sums);
        }
    }

    /// <summary>For each of a range of clusters: its score, its share for each direction, and its number of rows.</summary>
    private sealed record ByClusterPass(double[] Parameters, double[][] Directions, int First, int Count) : Pass<KeyedSums>
    {
        public override bool IsSequential => true;

        public override long Size(Design design) => (long)Count * Width(design);

        public override KeyedSums Create(Design design) => new(Width(design));

        public override void Merge(Design design, KeyedSums sum, KeyedSums more) => sum.Add(more);

        public override void Add(Design design, Tile tile, KeyedSums sum)
        {
            Span<double> values = [], labels = tile.Clusters;
            for (int i = 0; i < labels.Length; i++)
            {
                int cluster = (int)labels[i] - First;
                if (cluster >= 0 && cluster < Count)
                {
                    values = values.IsEmpty ? Values(design, tile) : values;
                    Span<double> own = sum.Of(cluster);
                    for (int j = 0; j < own.Length; j++)
                    {
                        own[j] += values[(j * Tile.Capacity) + i];
                    }
                }
            }
        }

        private int Width(Design design) => design.Parameters + Directions.Length + 1;

        private Span<double> Values(Design design, Tile tile)
        {
            FamilyKernel family = design.Family;
            int width = Width(design), p = design.Columns;
            Span<double> values = Scratch.Slots(width + 1 + family.Predictors + Likelihood.Slots(family));
            RowTerms terms = Likelihood.Terms(design, tile, Parameters, InformationKind.Expected, values.From(width + 1 + family.Predictors));
            for (int block = 0; block < family.Blocks; block++)
            {
                Products.Expand(tile, values.From(block * p));
                for (int j = block * p; j < (block + 1) * p; j++)
                {
                    Slot.Multiply(values.Slot(j), terms.Score(block), values.Slot(j), tile.Padded);
                }
            }

            terms.Scores.From(family.Blocks)[..(family.Extras * Tile.Capacity)].CopyTo(values.From(family.Blocks * p));
            for (int k = 0; k < Directions.Length; k++)
            {
                Influence.WriteShares(family, tile, terms, Directions[k], values.From(width), values.From(design.Parameters + k));
            }

            values.Slot(width - 1).Fill(1);
            return values;
        }
    }
}
