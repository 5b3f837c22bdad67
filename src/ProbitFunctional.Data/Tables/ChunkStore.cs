using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>
/// Decides where each chunk of one table goes: to memory until the budget is spent, and then to a temporary file, which
/// closes when the table is collected.
/// </summary>
/// <param name="spill">The budget and the file.</param>
/// <param name="onDisk">Where the user wants the chunks; null lets the budget decide.</param>
internal sealed class ChunkStore(Spill spill, bool? onDisk = null)
{
    private const int SlabLength = 4 << 20;
    private const long SlabBytes = SlabLength * sizeof(double);

    private readonly Lock gate = new();
    private Memory<double> slab;
    private long used;

    /// <summary>Only a store with a budget of its own takes slabs: many stores would each leave one half used.</summary>
    private bool HasSlabs { get; init; }

    /// <summary>A store with a budget of its own. A design is built while its table is alive, and may take a whole budget too.</summary>
    public static ChunkStore For(Storage storage) =>
        new(new(new(storage == Storage.Auto ? SpillFile.MemoryBudget / 2 : long.MaxValue)), IsOnDisk(storage)) { HasSlabs = true };

    public static bool? IsOnDisk(Storage storage) => storage switch
    {
        Storage.Memory => false,
        Storage.Disk => true,
        Storage.Auto => null,
        _ => throw new ArgumentOutOfRangeException(nameof(storage), storage, "Choose Auto, Memory or Disk."),
    };

    /// <summary>The file for a chunk of this size, or null if it stays in memory.</summary>
    public SpillFile? FileFor(int bytes) => spill.FileFor(bytes, onDisk);

    /// <summary>Room for a chunk that stays in memory. A large table takes it from slabs, which are cheaper to fault in.</summary>
    public Memory<double> Allocate(int bytes)
    {
        int length = (bytes + sizeof(double) - 1) / sizeof(double);
        lock (gate)
        {
            used += bytes;
            if (length > slab.Length)
            {
                if (!HasSlabs || used < SlabBytes || spill.Left < SlabBytes || length > SlabLength / 8)
                {
                    return GC.AllocateUninitializedArray<double>(length);
                }

                slab = AlignedMemory.Allocate(SlabLength, pinned: true);
            }

            Memory<double> room = slab[..length];
            slab = slab[length..];
            return room;
        }
    }

    /// <summary>Frees the disk at once, after a read that failed.</summary>
    public void Abandon() => spill.Dispose();
}
