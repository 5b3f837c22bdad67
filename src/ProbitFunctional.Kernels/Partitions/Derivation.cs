namespace ProbitFunctional.Kernels;

/// <summary>Where a piece is made.</summary>
/// <param name="Part">The part's number.</param>
/// <param name="Chunks">The room for a table's cells.</param>
/// <param name="Tiles">The room for a design's tiles.</param>
/// <param name="Progress">Told the rows read of the part, and their share of it.</param>
/// <param name="Cancellation">Cancelled once the piece is not wanted.</param>
internal sealed record Site(int Part, Spill Chunks, Spill Tiles, Action<long, double> Progress, CancellationToken Cancellation);

/// <summary>One step of a <see cref="Partitioned"/> value's lineage. It is plain data, and gives equal pieces whenever it is run.</summary>
internal abstract record Derivation
{
    public abstract object Derive(object piece, Site site);
}

/// <inheritdoc/>
internal abstract record Derivation<TFrom, TTo> : Derivation
    where TTo : class
{
    public sealed override object Derive(object piece, Site site) => From((TFrom)piece, site);

    protected abstract TTo From(TFrom piece, Site site);
}
