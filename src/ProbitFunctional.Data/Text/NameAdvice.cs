using ProbitFunctional.Formulas;

namespace ProbitFunctional.Data;

/// <summary>The words with which a message helps a user who gave a wrong name.</summary>
internal static class NameAdvice
{
    private const int Listed = 12;

    /// <summary>A sentence that offers the nearest name, or else lists the first names after <paramref name="lead"/>.</summary>
    public static string For(string name, IReadOnlyList<string> names, string lead = "It has") => NearestName.Find(name, names) is { } nearest
        ? $"Did you mean {SafeText.Quote(nearest)}?"
        : $"{lead} {(names.Count == 0 ? "none" : List(names))}.";

    /// <summary>The warning for names that a table has only in other letter case; null if it has all as they are.</summary>
    /// <exception cref="BadInputException">Two of the names would be one column.</exception>
    public static Warning? OtherCase(Table table, IEnumerable<string> used)
    {
        var meanings = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (string name in used.Select(Header.Clean))
        {
            string column = table.Column(name).Name;
            if (!meanings.TryAdd(column, name) && meanings[column] != name)
            {
                throw new BadInputException(
                    $"{table.Origin.Name} has one column, {SafeText.Quote(column)}, for both {SafeText.Quote(meanings[column])} and {SafeText.Quote(name)}. Spell them alike, or add the other column.");
            }
        }

        string[] found = [.. meanings.Keys.Where(column => meanings[column] != column)];
        return found.Length == 0 ? null : Warning.Create(
            "name-case",
            $"{table.Origin.Name} has {List(found)}, which {(found.Length == 1 ? "was" : "were")} taken for {List([.. found.Select(column => meanings[column])])}, in other letter case.");
    }

    /// <summary>The first names, quoted.</summary>
    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(Listed).Select(SafeText.Quote)) + (names.Count > Listed ? " and more" : "");
}
