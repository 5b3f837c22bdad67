namespace ProbitFunctional.Kernels;

/// <summary>One part's sums, each null if it has none, and the faults that its rows have shown.</summary>
internal sealed record PartAverages(AverageSums?[] Sums, (int Average, long Place, string Reason)[] Faults);

/// <summary>Sums over the rows for effects or margins, wherever the rows lie.</summary>
/// <param name="Family">The family, whose means are averaged.</param>
/// <param name="Columns">The design's columns.</param>
internal abstract record AverageQuery(FamilyKernel Family, int Columns) : Query<IEffectRows, PartAverages>
{
    public sealed override object Answer(object piece, CancellationToken cancellation) => Of((IEffectRows)piece, cancellation);

    public sealed override PartAverages Of(IEffectRows piece) => Of(piece, CancellationToken.None);

    /// <param name="rows">The rows, which learn of the parts' faults.</param>
    /// <param name="parameters">The length of a gradient, or 0.</param>
    /// <param name="count">How many sums there are.</param>
    /// <param name="cancellation">Ends the work.</param>
    public AverageSums?[] Sum(IEffectRows rows, int parameters, int count, CancellationToken cancellation)
    {
        MeanFunction function = Family.MeanFunction(Columns);
        if (rows.Parts is not { } parts)
        {
            return Sum(function, rows, cancellation);
        }

        var sums = new AverageSums?[count];
        foreach (PartAverages part in parts.Ask(this, null, (long)count * rows.Averages * function.Count * (1 + parameters), cancellation))
        {
            Array.ForEach(part.Faults, fault => rows.Faults.Note(fault.Average, fault.Place, fault.Reason));
            for (int k = 0; k < count; k++)
            {
                if (part.Sums[k] is { } more)
                {
                    (sums[k] ??= new(function, rows, parameters)).Add(more);
                }
            }
        }

        return sums;
    }

    protected abstract AverageSums?[] Sum(MeanFunction function, IEffectRows rows, CancellationToken cancellation);

    private PartAverages Of(IEffectRows piece, CancellationToken cancellation) => new(Sum(Family.MeanFunction(Columns), piece, cancellation), piece.Faults.All);
}
