namespace ProbitFunctional.Kernels;

/// <summary>
/// A run of columns of which at most one is not zero in any row, such as the indicators of a category. A row stores
/// one position and one value for the whole run.
/// </summary>
internal readonly record struct IndicatorRun(int First, int Count);

/// <summary>What each row of a design holds, and where it lies in a tile.</summary>
internal sealed class RowLayout
{
    /// <summary>A run with fewer columns than this is quicker as dense columns.</summary>
    public const int ShortestRun = 12;

    /// <summary>From this many columns, a run is eliminated before the information is factorised.</summary>
    private const int ShortestAbsorbed = 32;

    /// <param name="columns">The number of coefficients.</param>
    /// <param name="hasIntercept">Whether column 0 is all ones. The source still writes it.</param>
    /// <param name="runs">The columns to store sparsely, in order.</param>
    /// <param name="extras">The optional values that rows have.</param>
    public RowLayout(int columns, bool hasIntercept, IReadOnlyList<IndicatorRun> runs, RowExtras extras)
    {
        Columns = columns;
        HasIntercept = hasIntercept;
        Runs = [.. runs];
        Extras = extras;
        Dense = [.. Enumerable.Range(0, columns).Where(j => !runs.Any(run => j >= run.First && j < run.First + run.Count))];
        SlotOfColumn = new int[columns];
        Array.Fill(SlotOfColumn, -1);
        for (int slot = 0; slot < Dense.Length; slot++)
        {
            SlotOfColumn[Dense[slot]] = slot;
        }

        int next = Dense.Length + (2 * Runs.Length);
        ResponseSlot = next++;
        PrecomputedSlot = next++;
        WeightSlot = extras.HasFlag(RowExtras.Weights) ? next++ : -1;
        OffsetSlot = extras.HasFlag(RowExtras.Offset) ? next++ : -1;
        ClusterSlot = extras.HasFlag(RowExtras.Clusters) ? next++ : -1;
        Slots = next;
        IndicatorRun longest = default;
        foreach (IndicatorRun run in Runs)
        {
            longest = run.Count > longest.Count ? run : longest;
        }

        Packing = longest.Count >= ShortestAbsorbed && longest.Count < columns ? new(columns, longest.First, longest.Count) : Packing.Square(columns);
    }

    private RowLayout(RowLayout whole)
        : this(whole.HasIntercept ? 1 : 0, whole.HasIntercept, [], whole.Extras) =>
        (ResponseSlot, PrecomputedSlot, WeightSlot, OffsetSlot, ClusterSlot, Slots) =
        (whole.ResponseSlot, whole.PrecomputedSlot, whole.WeightSlot, whole.OffsetSlot, whole.ClusterSlot, whole.Slots);

    public int Columns { get; }

    public bool HasIntercept { get; }

    public IndicatorRun[] Runs { get; }

    public RowExtras Extras { get; }

    /// <summary>The most compact form of X′WX.</summary>
    public Packing Packing { get; }

    /// <summary>The columns outside the runs. Column <c>Dense[s]</c> lies in slot s.</summary>
    public int[] Dense { get; }

    /// <summary>Each column's slot, or -1 for a column in a run.</summary>
    public int[] SlotOfColumn { get; }

    public int ResponseSlot { get; }

    /// <summary>The source writes the trials here, if it has any. The design then keeps what its family needs.</summary>
    public int PrecomputedSlot { get; }

    public int WeightSlot { get; }

    public int OffsetSlot { get; }

    public int ClusterSlot { get; }

    /// <summary>The number of doubles that one row takes.</summary>
    public int Slots { get; }

    /// <summary>The number of doubles that one tile takes.</summary>
    public int TileLength => Slots * Tile.Capacity;

    /// <summary>A view of the same tiles that has no column but the intercept, if there is one.</summary>
    public RowLayout InterceptOnly() => new(this);
}

/// <summary>The values that a row may have beside its columns and its response.</summary>
[Flags]
internal enum RowExtras
{
    None = 0,
    Weights = 1,
    Trials = 2,
    Offset = 4,
    Clusters = 8,

    /// <summary>The weights say how many of a population a row stands for, and each row is one observation.</summary>
    SamplingWeights = 16,
}
