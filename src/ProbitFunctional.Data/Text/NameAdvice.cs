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

    /// <summary>The first names, quoted.</summary>
    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(Listed).Select(SafeText.Quote)) + (names.Count > Listed ? " and more" : "");
}
