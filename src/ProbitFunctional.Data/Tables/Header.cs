using System.Collections.Immutable;
using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>A source's column names, and which of them are read. A column with no name is never read.</summary>
internal sealed class Header
{
    private readonly Dictionary<string, int[]> repeats = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> refusals = new(StringComparer.Ordinal);

    public Header(IReadOnlyList<string> names, IEnumerable<string>? wanted)
    {
        HashSet<string>? filter = wanted?.Select(Clean).ToHashSet(StringComparer.Ordinal);
        var seen = new Dictionary<string, int>(StringComparer.Ordinal);
        var distinct = ImmutableArray.CreateBuilder<string>();
        var kept = new List<int>();
        Names = [.. names.Select(Clean)];
        for (int field = 0; field < Names.Length; field++)
        {
            string name = Names[field];
            if (name.Length == 0)
            {
                continue;
            }

            if (!seen.TryAdd(name, field))
            {
                repeats.TryAdd(name, [seen[name], field]);
                continue;
            }

            distinct.Add(name);
            if (filter?.Contains(name) ?? true)
            {
                kept.Add(field);
            }
        }

        DistinctNames = distinct.ToImmutable();
        Kept = [.. kept];
    }

    /// <summary>The name of each field of a row; empty where it has none.</summary>
    public string[] Names { get; }

    public ImmutableArray<string> DistinctNames { get; }

    /// <summary>The fields that are read, in rising order. A field's index in this list is its slot in a chunk.</summary>
    public int[] Kept { get; }

    public static string Clean(string name) => Words.Compose(name.Trim());

    /// <summary>Makes any use of a field's column fail with the message.</summary>
    public void Refuse(int field, string message) => refusals[Names[field]] = message;

    /// <summary>Why the name cannot be used, if it cannot.</summary>
    public string? Problem(string name, Origin origin) => repeats.TryGetValue(name, out int[]? fields)
        ? string.Create(
            CultureInfo.InvariantCulture,
            $"{origin.Name}: columns {fields[0] + 1} and {fields[1] + 1} are both named {SafeText.Quote(name)}. Rename one of them.")
        : refusals.GetValueOrDefault(name);
}
