namespace ProbitFunctional.Kernels;

/// <summary>
/// A symmetric matrix over the parameters, from each row's weights for pairs of predictors. While it is summed, each pair
/// has a stretch of its own: X′WX for two blocks, X′w for a block and an extra, and Σ w for two extras.
/// </summary>
internal static class PairSums
{
    public static (int First, int Second)[] AllPairs(int predictors) =>
        [.. Enumerable.Range(0, predictors).SelectMany(first => Enumerable.Range(first, predictors - first).Select(second => (first, second)))];

    public static int Length(Design design, (int First, int Second)[] pairs)
    {
        int length = 0;
        foreach ((int first, int second) in pairs)
        {
            length += Width(design, first) * Width(design, second);
        }

        return length;
    }

    /// <summary>Adds one pair's weights to the front of the sum, and returns the rest. It takes <see cref="CrossProduct.Slots"/> of space.</summary>
    public static Span<double> Add(Design design, Tile tile, (int First, int Second) pair, Span<double> weights, Span<double> space, Span<double> sum)
    {
        if (pair.Second < design.Family.Blocks)
        {
            CrossProduct.Add(tile, weights, space, sum);
        }
        else if (pair.First < design.Family.Blocks)
        {
            Products.AddTransposed(tile, weights, sum);
        }
        else
        {
            sum[0] += Slot.Sum(weights, tile.Padded);
        }

        return sum[(Width(design, pair.First) * Width(design, pair.Second))..];
    }

    public static double[] Assemble(Design design, (int First, int Second)[] pairs, ReadOnlySpan<double> sum)
    {
        int size = design.Parameters;
        if (design.Family.Predictors == 1)
        {
            return CrossProduct.Mirror(sum, size);
        }

        var matrix = new double[size * size];
        foreach ((int first, int second) in pairs)
        {
            int rows = Width(design, first), columns = Width(design, second), top = Start(design, first), left = Start(design, second);
            ReadOnlySpan<double> part = second < design.Family.Blocks ? CrossProduct.Mirror(sum, rows) : sum;
            for (int at = 0; at < rows * columns; at++)
            {
                (int j, int k) = (top + (at / columns), left + (at % columns));
                matrix[(j * size) + k] = matrix[(k * size) + j] = part[at];
            }

            sum = sum[(rows * columns)..];
        }

        return matrix;
    }

    private static int Width(Design design, int predictor) => predictor < design.Family.Blocks ? design.Columns : 1;

    private static int Start(Design design, int predictor) =>
        (Math.Min(predictor, design.Family.Blocks) * design.Columns) + Math.Max(0, predictor - design.Family.Blocks);
}
