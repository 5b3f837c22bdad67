using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>
/// Decides where each chunk of one table goes: to memory until the budget is spent, and then to a temporary file, which
/// closes when the table is collected.
/// </summary>
internal sealed class ChunkStore(long budget)
{
    private const int SlabLength = 4 << 20;
    private const long SlabBytes = SlabLength * sizeof(double);

    private readonly Lock gate = new();
    private readonly Lazy<SpillFile> file = new(() => new SpillFile());
    private Memory<double> slab;
    private long used;

    public static ChunkStore For(Storage storage) => new(storage switch
    {
        Storage.Memory => long.MaxValue,
        Storage.Disk => -1,

        // A design is built while its table is alive, and may take a whole budget of its own.
        Storage.Auto => SpillFile.MemoryBudget / 2,
        _ => throw new ArgumentOutOfRangeException(nameof(storage), storage, "Choose Auto, Memory or Disk."),
    });

    /// <summary>The file for a chunk of this size, or null if it stays in memory.</summary>
    public SpillFile? FileFor(int bytes) => Interlocked.Add(ref used, bytes) <= budget ? null : file.Value;

    /// <summary>Room for a chunk that stays in memory. A large table takes it from slabs, which are cheaper to fault in.</summary>
    public Memory<double> Allocate(int bytes)
    {
        int length = (bytes + sizeof(double) - 1) / sizeof(double);
        lock (gate)
        {
            if (length > slab.Length)
            {
                if (used < SlabBytes || used > budget - SlabBytes || length > SlabLength / 8)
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
    public void Abandon()
    {
        if (file.IsValueCreated)
        {
            file.Value.Dispose();
        }
    }
}
