namespace ProbitFunctional.Kernels;

/// <summary>For each average that has no value, the reason that the first row at fault gives. Any thread may add to it.</summary>
internal sealed class EffectFaults
{
    private readonly Dictionary<int, (long Place, string Reason)> first = [];

    public (int Average, long Place, string Reason)[] All
    {
        get
        {
            lock (first)
            {
                return [.. first.Select(fault => (fault.Key, fault.Value.Place, fault.Value.Reason))];
            }
        }
    }

    /// <param name="average">The average.</param>
    /// <param name="place">A number that rises with the rows.</param>
    /// <param name="reason">The rest of a sentence.</param>
    public void Note(int average, long place, string reason)
    {
        lock (first)
        {
            if (!first.TryGetValue(average, out var known) || place < known.Place)
            {
                first[average] = (place, reason);
            }
        }
    }

    public string? Of(Estimand estimand) =>
        first.TryGetValue(estimand.Average, out var fault) || first.TryGetValue(estimand.Reference, out fault) ? fault.Reason : null;
}
