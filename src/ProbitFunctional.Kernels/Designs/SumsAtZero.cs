namespace ProbitFunctional.Kernels;

/// <summary>
/// The pass at zero, where binary fits start. Without an offset every row has the same two outcomes there, so the pass
/// is summed while the design is stored.
/// </summary>
internal sealed class SumsAtZero(int columns)
{
    // The log-likelihood, Σ |score by η|, and the score.
    private readonly double[] sums = new double[2 + columns];

    /// <summary>It takes one slot of space.</summary>
    public void Add((double Mean, double Derivative) link, Tile tile, Span<double> weights, Span<double> scores)
    {
        (double success, double density) = link;
        Span<double> successes = tile.Values.Slot(tile.Layout.ResponseSlot), failures = tile.Values.Slot(tile.Layout.PrecomputedSlot);
        scores.Slot(0).Clear();
        Slot.AddScaled(density / success, successes, scores, tile.Padded);
        Slot.AddScaled(-density / (1 - success), failures, scores, tile.Padded);
        Slot.Multiply(scores, weights, scores, tile.Padded);
        sums[0] += (Math.Log(success) * Slot.Dot(weights, successes, tile.Padded)) + (Math.Log(1 - success) * Slot.Dot(weights, failures, tile.Padded));
        sums[1] += Slot.SumOfSizes(scores, tile.Padded);
        Products.AddTransposed(tile, scores, sums.AsSpan(2));
    }

    public void Add(SumsAtZero more) => Dense.AddScaled(1, more.sums, sums);

    public LikelihoodSums ToSums() => new(sums[0], sums[1], sums[2..], []);
}
