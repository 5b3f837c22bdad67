using System.Collections.Concurrent;
using System.Collections.ObjectModel;

namespace ProbitFunctional.Kernels;

/// <summary>The predictions of a response with levels: each level's probability, averaged over the draws. A fit is one draw.</summary>
/// <param name="function">The probabilities.</param>
/// <param name="draws">The function's own parameters.</param>
/// <param name="aliases">The directions that the data leave open, if it is a fit.</param>
internal sealed class LevelBands(MeanFunction function, double[][] draws, Estimability? aliases) : IBands
{
    /// <summary>One row is evaluated as the first of this many, which fill a vector of any width.</summary>
    private const int Lanes = 8;

    private readonly ConcurrentBag<MeanSlots> spare = [];

    public Band?[] At(Tile tile)
    {
        double[][] means = function.Average(tile, draws);
        bool[]? isOpen = aliases?.OpenRows(tile);
        return [.. Enumerable.Range(0, tile.Rows).Select(i => isOpen?[i] == true ? (Band?)null : BandOf(level => means[level][i]))];
    }

    public Band? At(SparseRow row, bool hasInterval)
    {
        var probabilities = new double[function.Count];
        return TryWrite(row, probabilities) ? BandOf(level => probabilities[level]) : null;
    }

    /// <summary>Writes a row's probabilities, with nothing allocated; false if the data did not determine them.</summary>
    public bool TryWrite(SparseRow row, Span<double> probabilities)
    {
        if (aliases?.IsOpen(row) == true)
        {
            return false;
        }

        MeanSlots slots = spare.TryTake(out MeanSlots? used) ? used : function.Open();
        probabilities.Clear();
        foreach (double[] parameters in draws)
        {
            for (int k = 0; k < slots.Eta.Length; k++)
            {
                slots.Eta[k][0] = function.Predictors[k].At(row, parameters);
            }

            slots.Evaluate(Lanes, MeanParts.Means);
            for (int level = 0; level < probabilities.Length; level++)
            {
                probabilities[level] += slots.Mean(level)[0] / draws.Length;
            }
        }

        spare.Add(slots);
        return true;
    }

    private Band BandOf(Func<int, double> probability) => new(double.NaN, double.NaN, double.NaN)
    {
        Probabilities = new ReadOnlyDictionary<string, double>(
            function.Levels.Index().ToDictionary(level => level.Item, level => probability(level.Index), StringComparer.Ordinal)),
    };
}
