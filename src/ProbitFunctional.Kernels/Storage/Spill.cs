namespace ProbitFunctional.Kernels;

/// <summary>The bytes of memory that some stores may take between them.</summary>
internal sealed class Budget(long bytes)
{
    private readonly Lock gate = new();

    public long Left { get; private set; } = bytes;

    public bool TryTake(long wanted)
    {
        lock (gate)
        {
            bool fits = wanted <= Left;
            Left -= fits ? wanted : 0;
            return fits;
        }
    }

    public void Give(long taken)
    {
        lock (gate)
        {
            Left += taken;
        }
    }
}

/// <summary>Decides where blocks of bytes go: to memory while a budget lasts, and then to one temporary file.</summary>
internal sealed class Spill(Budget budget) : IDisposable
{
    private readonly Lock gate = new();
    private SpillFile? file;
    private long taken;
    private bool isDisposed;

    public long Left => budget.Left;

    /// <summary>The file for a block of this size, or null if it stays in memory.</summary>
    /// <param name="bytes">The block's size.</param>
    /// <param name="onDisk">Where the caller wants it; null lets the budget decide.</param>
    public SpillFile? FileFor(long bytes, bool? onDisk = null)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            if (onDisk is null && budget.TryTake(bytes))
            {
                taken += bytes;
                return null;
            }

            return onDisk == false ? null : file ??= new();
        }
    }

    /// <summary>Frees the disk and the budget at once. Without it, the file closes when it is collected.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            budget.Give(taken);
            (taken, isDisposed) = (0, true);
            file?.Dispose();
        }
    }
}
