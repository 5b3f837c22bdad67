using System.Collections.Immutable;
using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>A source's column names, and which of them are read. A column with no name is never read.</summary>
internal sealed class Header
{
    private readonly Dictionary<string, int[]> repeats = new(StringComparer.Ordinal);
    private readonly Dictionary<string, ColumnTraits> traits = new(StringComparer.Ordinal);

    /// <param name="names">The name of each field.</param>
    /// <param name="wanted">The names to read; null for all.</param>
    /// <param name="ignoresCase">Whether a name may stand for the one column that differs from it only in letter case.</param>
    public Header(IReadOnlyList<string> names, IEnumerable<string>? wanted, bool ignoresCase = false)
    {
        var seen = new Dictionary<string, int>(StringComparer.Ordinal);
        var distinct = ImmutableArray.CreateBuilder<string>();
        Names = [.. names.Select(Clean)];
        for (int field = 0; field < Names.Length; field++)
        {
            string name = Names[field];
            if (name.Length > 0 && seen.TryAdd(name, field))
            {
                distinct.Add(name);
            }
            else if (name.Length > 0)
            {
                repeats.TryAdd(name, [seen[name], field]);
            }
        }

        DistinctNames = distinct.ToImmutable();
        IgnoresCase = ignoresCase;
        HashSet<string?>? filter = wanted?.Select(Clean).Select(name => seen.ContainsKey(name) ? name : Find(name, DistinctNames, ignoresCase)).ToHashSet();
        var kept = new List<int>();
        foreach (string name in DistinctNames)
        {
            if (filter?.Contains(name) ?? true)
            {
                kept.Add(seen[name]);
            }
        }

        Kept = [.. kept];
    }

    /// <summary>The name of each field of a row; empty where it has none.</summary>
    public string[] Names { get; }

    public ImmutableArray<string> DistinctNames { get; }

    public bool IgnoresCase { get; }

    /// <summary>The fields that are read, in rising order. A field's index in this list is its slot in a chunk.</summary>
    public int[] Kept { get; }

    public static string Clean(string name) => Words.Compose(name.Trim());

    /// <summary>The one of the names that a name stands for; null if there is none, or more than one.</summary>
    public static string? Find(string name, ImmutableArray<string> names, bool ignoresCase)
    {
        string clean = Clean(name);
        return names.Contains(clean) ? clean
            : ignoresCase && names.Where(other => other.Equals(clean, StringComparison.OrdinalIgnoreCase)).Take(2).ToArray() is [var only] ? only
            : null;
    }

    public bool IsRefused(int field) => Own(field).Problem is not null;

    /// <summary>Makes any use of a field's column fail with the message.</summary>
    public void Refuse(int field, string message) => traits[Names[field]] = Own(field) with { Problem = message };

    /// <summary>Gives the order in which the source declares a field's levels.</summary>
    public void Declare(int field, IEnumerable<string> levels) => traits[Names[field]] = Own(field) with { DeclaredLevels = [.. levels.Select(Clean)] };

    /// <summary>Declares the members of an enumeration, in the order of their values.</summary>
    public void Declare(int field, Type enumeration) => Declare(
        field,
        Enum.GetValuesAsUnderlyingType(enumeration).Cast<object>().Order().Select(value => Enum.ToObject(enumeration, value).ToString()!).Distinct());

    /// <summary>Has the named columns read as they are written.</summary>
    public void ReadAsText(IEnumerable<string>? names)
    {
        foreach (string name in names ?? [])
        {
            if (Find(name, DistinctNames, IgnoresCase) is { } found)
            {
                traits[found] = traits.GetValueOrDefault(found, ColumnTraits.None) with { IsText = true };
            }
        }
    }

    public bool IsText(int field) => Own(field).IsText;

    public ColumnTraits TraitsOf(int field, Origin origin) => !repeats.TryGetValue(Names[field], out int[]? fields) ? Own(field) : new()
    {
        Problem = string.Create(
            CultureInfo.InvariantCulture,
            $"{origin.Name}: columns {fields[0] + 1} and {fields[1] + 1} are both named {SafeText.Quote(Names[field])}. Rename one of them."),
    };

    private ColumnTraits Own(int field) => traits.GetValueOrDefault(Names[field], ColumnTraits.None);
}
