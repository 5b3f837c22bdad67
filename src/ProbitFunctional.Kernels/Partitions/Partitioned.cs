namespace ProbitFunctional.Kernels;

/// <summary>
/// Something that lies on other machines, a piece for each part of the data: a table, its kept rows, or their tiles. It
/// knows its lineage, so the piece of a lost machine can be derived again on another.
/// </summary>
internal abstract class Partitioned
{
    /// <summary>The refusal of whatever needs the rows themselves.</summary>
    public static NotSupportedException Refusal() => new(
        "The rows are on workers, which return sums and no value for each row. So they give no fitted values, residuals, predictions, "
        + "leave-one-out figures or likelihood ratio of two fits. For those, read the rows with Table.Read.");

    /// <summary>What each piece becomes. Nothing is done until it is asked something.</summary>
    public abstract Partitioned Derive(Derivation derivation);

    /// <summary>
    /// Each part's answer, in the parts' order. A part's error is thrown in its turn, so the first is the same on any
    /// number of machines.
    /// </summary>
    /// <param name="query">The question.</param>
    /// <param name="parts">The parts to ask, in rising order; null for all.</param>
    /// <param name="numbers">About how many numbers an answer holds, which limits how many are held at once.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public abstract IEnumerable<TAnswer> Ask<TPiece, TAnswer>(Query<TPiece, TAnswer> query, int[]? parts = null, long numbers = 0, CancellationToken cancellation = default);
}
