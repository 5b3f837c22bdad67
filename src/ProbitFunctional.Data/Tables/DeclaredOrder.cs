using System.Collections.Immutable;

namespace ProbitFunctional.Data;

/// <summary>Joins the orders of levels that the pieces of a column declare.</summary>
internal static class DeclaredOrder
{
    /// <summary>The longest order, if every other is a part of it; empty if they disagree, since then none was meant.</summary>
    public static ImmutableArray<string> Merge(IEnumerable<IReadOnlyList<string>> orders)
    {
        IReadOnlyList<string>[] all = [.. orders];
        IReadOnlyList<string> longest = all.MaxBy(order => order.Count) ?? [];
        return Array.TrueForAll(all, order => longest.Intersect(order).SequenceEqual(order)) ? [.. longest] : [];
    }
}
