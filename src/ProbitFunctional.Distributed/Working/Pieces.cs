using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed;

/// <summary>What all the fits on one worker share.</summary>
/// <param name="Root">Where it may read.</param>
/// <param name="Version">The library's version.</param>
internal sealed record Premises(Root Root, string Version)
{
    /// <summary>The same shares of the heap as on one machine. What does not fit goes to temporary files.</summary>
    public Budget Chunks { get; init; } = new(SpillFile.MemoryBudget / 2);

    public Budget Tiles { get; init; } = new(SpillFile.MemoryBudget);

    /// <summary>How long a part's reading may show no progress.</summary>
    public TimeSpan StallLimit { get; init; } = TimeSpan.FromMinutes(1);
}

/// <summary>The pieces of one dataset that a worker holds. Each is derived when it is first wanted.</summary>
internal sealed class Pieces(Premises premises, Pieces? parent, Derivation derivation) : IDisposable
{
    private readonly ConcurrentDictionary<int, StrongBox<object?>> pieces = [];
    private readonly Spill chunks = new(premises.Chunks);
    private readonly Spill tiles = new(premises.Tiles);

    /// <summary>A part's piece, if its file is still as it was read.</summary>
    public object Of(int part, Action<long, double> progress, CancellationToken cancellation)
    {
        object source = parent?.Of(part, progress, cancellation) ?? premises.Root;
        (source as ParsedPart)?.RequireUnchanged();
        StrongBox<object?> piece = pieces.GetOrAdd(part, _ => new());
        lock (piece)
        {
            cancellation.ThrowIfCancellationRequested();
            return piece.Value ??= derivation.Derive(source, new(part, chunks, tiles, progress, cancellation));
        }
    }

    public void Dispose()
    {
        chunks.Dispose();
        tiles.Dispose();
        pieces.Clear();
    }
}
