namespace ProbitFunctional.Kernels;

/// <summary>
/// The pass at zero, where binary fits start. Without an offset every row has the same two outcomes there, so the pass
/// is summed while the design is stored.
/// </summary>
internal sealed class SumsAtZero(int columns)
{
    // The log-likelihood, Σ |slope|, and the score.
    private readonly double[] sums = new double[2 + columns];

    public static bool ExistFor(FamilyKind family, RowLayout layout) => family != FamilyKind.Poisson && layout.OffsetSlot < 0;

    /// <summary>It takes one slot of space.</summary>
    public void Add(FamilyKind family, Tile tile, Span<double> weights, Span<double> slopes)
    {
        (double success, double density) = family switch
        {
            FamilyKind.Probit => (0.5, 1 / Math.Sqrt(Math.Tau)),
            FamilyKind.Logit => (0.5, 0.25),
            _ => (1 - (1 / Math.E), 1 / Math.E),
        };
        Span<double> successes = tile.Values.Slot(tile.Layout.ResponseSlot), failures = tile.Values.Slot(tile.Layout.CompanionSlot);
        slopes.Slot(0).Clear();
        Slot.AddScaled(density / success, successes, slopes, tile.Padded);
        Slot.AddScaled(-density / (1 - success), failures, slopes, tile.Padded);
        Slot.Multiply(slopes, weights, slopes, tile.Padded);
        sums[0] += (Math.Log(success) * Slot.Dot(weights, successes, tile.Padded)) + (Math.Log(1 - success) * Slot.Dot(weights, failures, tile.Padded));
        sums[1] += Slot.SumOfSizes(slopes, tile.Padded);
        Products.AddTransposed(tile, slopes, sums.AsSpan(2));
    }

    public void Add(SumsAtZero more) => Dense.AddScaled(1, more.sums, sums);

    public Pass ToPass() => new(sums[0], sums[1], sums[2..], []);
}
