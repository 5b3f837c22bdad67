namespace ProbitFunctional.Kernels;

/// <summary>One of a row's fitted means, beside what was observed for it and the trials or observations that this is the mean of.</summary>
internal delegate void FittedMeanVisitor(int mean, double fitted, double observed, double units);

/// <summary>Goes through a design's rows in order, and keeps no value for each.</summary>
internal static class FittedMeans
{
    /// <param name="design">The rows.</param>
    /// <param name="stored">The parameters of its stored columns.</param>
    /// <param name="visit">Sees each mean of each row.</param>
    public static void Visit(Design design, double[] stored, FittedMeanVisitor visit)
    {
        MeanFunction function = MeanFunction.Of(design);
        bool hasTrials = design.Layout.Extras.HasFlag(RowExtras.Trials), hasLevels = function.Levels.Count > 0;
        for (int index = 0; index < design.Tiles; index++)
        {
            Tile tile = design.TileAt(index);
            foreach ((int mean, double[] fitted) in function.Average(tile, [stored]).Index())
            {
                for (int i = 0; i < tile.Rows; i++)
                {
                    double trials = hasTrials ? tile.Response[i] + tile.Precomputed[i] : 1;
                    double observed = hasLevels ? (tile.Response[i] == mean ? 1 : 0) : trials > 0 ? tile.Response[i] / trials : 0;
                    visit(mean, fitted[i], observed, tile.Weights.IsEmpty ? trials : tile.Weights[i] * trials);
                }
            }
        }
    }
}
