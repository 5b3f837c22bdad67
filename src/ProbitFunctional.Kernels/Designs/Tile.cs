namespace ProbitFunctional.Kernels;

/// <summary>A view of up to 256 rows, stored column by column. Each span has <see cref="Rows"/> entries.</summary>
internal readonly ref struct Tile(RowLayout layout, Span<double> values, int rows)
{
    /// <summary>The most rows in a tile: 20 columns of them stay in the first-level cache, 200 in the second.</summary>
    public const int Capacity = 256;

    public RowLayout Layout { get; } = layout;

    /// <summary>All slots, one after another, each <see cref="Capacity"/> long.</summary>
    public Span<double> Values { get; } = values;

    public int Rows { get; } = rows;

    /// <summary>The rows, rounded up to whole vectors of any width. A stored tile is zero after its last row.</summary>
    public int Padded => (Rows + 7) & ~7;

    /// <summary>The response: a number, the successes, or a level's index.</summary>
    public Span<double> Response => Slot(Layout.ResponseSlot);

    /// <summary>While a source fills the tile: the trials, if the layout has them.</summary>
    public Span<double> Trials => Slot(Layout.PrecomputedSlot);

    /// <summary>In a stored tile: the function of the response that the family keeps, such as the failures or log y.</summary>
    public Span<double> Precomputed => Slot(Layout.PrecomputedSlot);

    /// <summary>Frequency weights; empty if there are none.</summary>
    public Span<double> Weights => Slot(Layout.WeightSlot);

    /// <summary>Empty if there is no offset.</summary>
    public Span<double> Offset => Slot(Layout.OffsetSlot);

    /// <summary>Each row's cluster, as a whole number from 0; empty if there are none.</summary>
    public Span<double> Clusters => Slot(Layout.ClusterSlot);

    /// <summary>A column that is in no run.</summary>
    public Span<double> Column(int column) => Slot(Layout.SlotOfColumn[column]);

    /// <summary>For each row, which of the run's columns holds its value, from 0. A row with none has 0 and the value 0.</summary>
    public Span<double> RunPositions(int run) => Slot(Layout.Dense.Length + (2 * run));

    public Span<double> RunValues(int run) => Slot(Layout.Dense.Length + (2 * run) + 1);

    public Span<double> Slot(int slot) => slot < 0 ? [] : Values.Slice(slot * Capacity, Rows);
}
