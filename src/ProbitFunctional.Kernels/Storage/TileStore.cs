namespace ProbitFunctional.Kernels;

/// <summary>Where a design's tiles lie. Each is written once, by <see cref="Begin"/> and <see cref="End"/>, then only read.</summary>
internal abstract class TileStore
{
    /// <summary>In memory, or on disk; null lets the size decide.</summary>
    public static TileStore Create(RowLayout layout, int tiles, bool? onDisk) =>
        onDisk ?? IsTooLarge((long)tiles * layout.TileLength * sizeof(double))
            ? new DiskTiles(layout, tiles)
            : new MemoryTiles(layout, tiles);

    public abstract bool OnDisk { get; }

    public abstract Span<double> Begin(int tile);

    public abstract void End(int tile, Span<double> values);

    /// <summary>The span holds until this thread reads another tile.</summary>
    public abstract Span<double> Read(int tile);

    // Asking the runtime takes longer than a small fit does.
    private static bool IsTooLarge(long bytes) => bytes > 1 << 20 && bytes > SpillFile.MemoryBudget;

    private sealed class MemoryTiles : TileStore
    {
        private const int SlabLength = 8 << 20;
        private const int SmallDesign = 1 << 17;
        private readonly Memory<double>[] tiles;

        public MemoryTiles(RowLayout layout, int count)
        {
            // A small design is cheapest as young objects, a large one as a few slabs that never move.
            int length = layout.TileLength;
            bool large = (long)count * length > SmallDesign;
            int perSlab = large ? Math.Max(1, SlabLength / length) : 1;
            tiles = new Memory<double>[count];
            Memory<double> slab = default;
            for (int i = 0; i < count; i++)
            {
                if (i % perSlab == 0)
                {
                    slab = AlignedMemory.Allocate(Math.Min(perSlab, count - i) * length, pinned: large);
                }

                tiles[i] = slab.Slice(i % perSlab * length, length);
            }
        }

        public override bool OnDisk => false;

        public override Span<double> Begin(int tile) => tiles[tile].Span;

        public override void End(int tile, Span<double> values)
        {
            // The tile was written in place.
        }

        public override Span<double> Read(int tile) => tiles[tile].Span;
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Design", "CA1001", Justification = "A model is an immutable value with no owner; the file closes when it is collected.")]
    private sealed class DiskTiles(RowLayout layout, int count) : TileStore
    {
        private readonly SpillFile file = new();
        private readonly long[] places = new long[count];

        public override bool OnDisk => true;

        public override Span<double> Begin(int tile) => Scratch.TileBuffer(layout);

        public override void End(int tile, Span<double> values) => places[tile] = file.Append<double>(values);

        public override Span<double> Read(int tile)
        {
            Span<double> values = Scratch.TileBuffer(layout);
            file.Read(places[tile], values);
            return values;
        }
    }
}
