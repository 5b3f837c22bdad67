using System.Collections.ObjectModel;

namespace ProbitFunctional.Kernels;

/// <summary>The predictions of a response with levels: each level's probability, averaged over the draws. A fit is one draw.</summary>
/// <param name="function">The probabilities.</param>
/// <param name="draws">The function's own parameters.</param>
/// <param name="aliases">The directions that the data leave open, if it is a fit.</param>
internal sealed class LevelBands(MeanFunction function, double[][] draws, Estimability? aliases) : IBands
{
    public Band?[] At(Tile tile)
    {
        double[][] means = function.Average(tile, draws);
        bool[]? isOpen = aliases?.OpenRows(tile);
        var bands = new Band?[tile.Rows];
        for (int i = 0; i < bands.Length; i++)
        {
            var probabilities = new Dictionary<string, double>(function.Count, StringComparer.Ordinal);
            for (int level = 0; level < function.Count; level++)
            {
                probabilities[function.Levels[level]] = means[level][i];
            }

            bands[i] = isOpen?[i] == true ? null : new(double.NaN, double.NaN, double.NaN) { Probabilities = new ReadOnlyDictionary<string, double>(probabilities) };
        }

        return bands;
    }
}
