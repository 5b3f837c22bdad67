namespace ProbitFunctional.Data;

/// <summary>Offers the name that a user probably meant.</summary>
internal static class NearestName
{
    private const int Listed = 12;

    /// <summary>A sentence that offers the nearest name, or else lists the first names.</summary>
    public static string Advice(string name, IReadOnlyList<string> names) => Formulas.NearestName.Find(name, names) is { } nearest
        ? $"Did you mean {SafeText.Quote(nearest)}?"
        : names.Count == 0 ? "It has none." : $"It has {List(names)}.";

    /// <summary>The first names, quoted.</summary>
    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(Listed).Select(SafeText.Quote)) + (names.Count > Listed ? " and more" : "");
}
