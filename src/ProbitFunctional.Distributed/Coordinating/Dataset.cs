using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed;

/// <summary>Pieces on the workers, known by their lineage. Models have no owner, so the pieces are freed when this is collected.</summary>
internal sealed class Dataset : Partitioned
{
    /// <summary>The answers that are held at once have about this many numbers, or there is one for each worker.</summary>
    private const long NumbersInWave = 4 << 20;

    private readonly Placement placement;
    private readonly Dataset? parent;
    private readonly LineageStep? step;

    /// <summary>The workers' roots, once for each part.</summary>
    public Dataset(Placement placement) => this.placement = placement;

    private Dataset(Dataset parent, Derivation derivation)
    {
        (placement, this.parent) = (parent.placement, parent);
        step = new(placement.Coordinator.NextNumber(), parent.Number, PlainData.Write(derivation));
    }

    ~Dataset() => placement.Coordinator.Free(Number);

    public long Number => step?.Dataset ?? 0;

    /// <summary>From the first step to the last.</summary>
    public IEnumerable<LineageStep> Lineage => parent?.Lineage.Append(step!) ?? [];

    public override Dataset Derive(Derivation derivation) => new(this, derivation);

    public override IEnumerable<TAnswer> Ask<TPiece, TAnswer>(Query<TPiece, TAnswer> query, int[]? parts = null, long numbers = 0, CancellationToken cancellation = default) =>
        Ask(query, parts, numbers, null, cancellation);

    /// <summary>The same, telling the rows and the parts that the workers have read, on the caller's thread.</summary>
    public IEnumerable<TAnswer> Ask<TPiece, TAnswer>(Query<TPiece, TAnswer> query, int[]? parts, long numbers, Action<long, double>? report, CancellationToken cancellation)
    {
        byte[] question = PlainData.Write<Query>(query);
        parts ??= [.. Enumerable.Range(0, placement.Parts)];
        long fitting = NumbersInWave / Math.Max(1, numbers);
        foreach (int[] wave in parts.Chunk((int)Math.Max(fitting, fitting < parts.Length ? Math.Max(1, placement.Coordinator.Workers.Length) : 1)))
        {
            using var round = new Round(placement, this, question, wave, cancellation);
            foreach (int part in wave)
            {
                yield return PlainData.Read<TAnswer>(round.Take(part, report));
            }
        }
    }
}
