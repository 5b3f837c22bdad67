using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>Each thread's working space for one tile. A visitor asks once, and keeps nothing for the next tile.</summary>
internal static class Scratch
{
    [ThreadStatic]
    private static Memory<double> work;

    [ThreadStatic]
    private static Memory<double> tile;

    /// <summary>Slots of <see cref="Tile.Capacity"/> doubles each, with whatever was left in them.</summary>
    public static Span<double> Slots(int count) => Take(ref work, count * Tile.Capacity);

    /// <summary>Room for a tile on its way to or from the disk.</summary>
    public static Span<double> TileBuffer(RowLayout layout) => Take(ref tile, layout.TileLength);

    /// <summary>One whole slot of a run of slots.</summary>
    [MethodImpl(Compile.Inline)]
    public static Span<double> Slot(this Span<double> slots, int index) => slots.Slice(index * Tile.Capacity, Tile.Capacity);

    /// <summary>The slots from one on.</summary>
    [MethodImpl(Compile.Inline)]
    public static Span<double> From(this Span<double> slots, int index) => slots[(index * Tile.Capacity)..];

    private static Span<double> Take(ref Memory<double> buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = AlignedMemory.Allocate(length, pinned: true);
        }

        return buffer.Span[..length];
    }
}
