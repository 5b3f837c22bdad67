namespace ProbitFunctional.Formulas;

/// <summary>Finds the name that a mistyped one was probably meant to be.</summary>
internal static class NearestName
{
    /// <summary>Longer names are not typed by hand, and comparing them would take quadratic time.</summary>
    private const int LongestCompared = 100;

    /// <summary>The first of the nearest candidates, or null if none is near. Letter case costs nothing.</summary>
    public static string? Find(string name, IEnumerable<string> candidates)
    {
        if (name.Length > LongestCompared)
        {
            return null;
        }

        // One slip for every three letters, but never so many that nothing of the name is left.
        int allowed = Math.Min(name.Length - 1, Math.Max(1, (name.Length + 1) / 3));
        string wanted = name.ToUpperInvariant();
        string? nearest = null;
        foreach (string candidate in candidates)
        {
            int distance = Math.Abs(candidate.Length - name.Length) > allowed ? int.MaxValue : Distance(wanted, candidate.ToUpperInvariant());
            if (distance <= allowed)
            {
                (nearest, allowed) = (candidate, distance - 1);
            }
        }

        return nearest;
    }

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours that turn one text into the other.</summary>
    private static int Distance(string a, string b)
    {
        int[] twoBack = new int[b.Length + 1];
        int[] previous = [.. Enumerable.Range(0, b.Length + 1)];
        int[] current = new int[b.Length + 1];
        for (int i = 1; i <= a.Length; i++)
        {
            current[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                current[j] = Math.Min(Math.Min(previous[j], current[j - 1]) + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    current[j] = Math.Min(current[j], twoBack[j - 2] + 1);
                }
            }

            (twoBack, previous, current) = (previous, current, twoBack);
        }

        return previous[b.Length];
    }
}
