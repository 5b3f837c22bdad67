namespace ProbitFunctional.Kernels;

/// <summary>Where a design's tiles lie. Each is written once, by <see cref="Begin"/> and <see cref="End"/>, then only read.</summary>
internal abstract class TileStore(int count)
{
    /// <summary>In memory, or on disk; null lets the size decide, or the budget of a spill that several stores share.</summary>
    public static TileStore Create(RowLayout layout, int tiles, bool? onDisk, Spill? spill)
    {
        long bytes = (long)tiles * layout.TileLength * sizeof(double);
        SpillFile? file = spill is not null ? spill.FileFor(bytes, onDisk) : onDisk ?? IsTooLarge(bytes) ? new() : null;
        return file is null ? new MemoryTiles(layout, tiles) : new DiskTiles(layout, tiles, file);
    }

    /// <summary>Tiles on other machines, where each part is a <see cref="Design"/>.</summary>
    public static TileStore Of(Partitioned parts, int tiles) => new PartitionedTiles(parts, tiles);

    public int Count => count;

    /// <summary>Whether the tiles are anywhere but in this process's memory.</summary>
    public abstract bool OnDisk { get; }

    /// <summary>Null if the tiles are on this machine.</summary>
    public virtual Partitioned? Parts => null;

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
            : base(count)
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

    private sealed class PartitionedTiles(Partitioned parts, int count) : TileStore(count)
    {
        public override bool OnDisk => true;

        public override Partitioned Parts => parts;

        public override Span<double> Begin(int tile) => throw Partitioned.Refusal();

        public override void End(int tile, Span<double> values) => throw Partitioned.Refusal();

        public override Span<double> Read(int tile) => throw Partitioned.Refusal();
    }

    /// <summary>A model is an immutable value with no owner, so its file closes when it is collected.</summary>
    private sealed class DiskTiles(RowLayout layout, int count, SpillFile file) : TileStore(count)
    {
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
