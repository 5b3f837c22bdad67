namespace ProbitFunctional.Data;

/// <summary>Offers the name that a user probably meant.</summary>
internal static class NearestName
{
    private const int Listed = 12;
    private const int LongestCompared = 200;

    /// <summary>A sentence that offers the nearest name, or else lists the first names.</summary>
    public static string Advice(string name, IReadOnlyList<string> names) => Find(name, names) is { } nearest
        ? $"Did you mean {SafeText.Quote(nearest)}?"
        : names.Count == 0 ? "It has none." : $"It has {List(names)}.";

    /// <summary>The first names, quoted.</summary>
    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(Listed).Select(SafeText.Quote)) + (names.Count > Listed ? " and more" : "");

    /// <summary>The name that is fewest edits away, ignoring letter case, if one is near enough to be a slip.</summary>
    public static string? Find(string name, IEnumerable<string> names)
    {
        string typed = name.ToUpperInvariant();
        int allowed = typed.Length > LongestCompared ? 0 : Math.Min((typed.Length + 1) / 3, 3);
        return names
            .Where(other => Math.Abs(other.Length - typed.Length) <= allowed && other.Length <= LongestCompared)
            .Select(other => (Name: other, Edits: Edits(typed, other.ToUpperInvariant())))
            .Where(other => other.Edits <= allowed)
            .OrderBy(other => other.Edits)
            .FirstOrDefault().Name;
    }

    // Insertions, deletions, changes, and swaps of neighbours.
    private static int Edits(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
