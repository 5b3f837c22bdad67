using System.Collections.Immutable;
using System.Text;

namespace ProbitFunctional.Data;

/// <summary>Finds levels that are probably not the categories that the user meant.</summary>
internal static class LevelWarnings
{
    public static ImmutableArray<Warning> Of(Column column, ImmutableArray<string> levels)
    {
        var warnings = ImmutableArray.CreateBuilder<Warning>();
        string subject = $"{column.Origin.Name}: {SafeText.Name(column.Name)}";
        if (levels.GroupBy(Skeleton, StringComparer.Ordinal).FirstOrDefault(group => group.Count() > 1) is { } twins)
        {
            bool isCaseOnly = twins.Distinct(StringComparer.OrdinalIgnoreCase).Count() == 1;
            warnings.Add(Warning.Create(
                isCaseOnly ? "level-case" : "level-spelling",
                $"{subject} has the levels {string.Join(" and ", twins.Take(3).Select(SafeText.Quote))}, which differ only in {(isCaseOnly ? "letter case" : "spacing, width or a last full stop")} and count as different categories. If they are one, spell them alike."));
        }

        if (column is { Kind: ColumnKind.Text, IsText: false } && levels.All(Words.IsDate))
        {
            warnings.Add(Warning.Create(
                "dates-as-levels",
                $"{subject} holds dates such as {SafeText.Quote(levels[0])}, and each counts as a category. For a trend, give the dates as numbers, such as days since the first."));
        }
        else if (column is { Kind: ColumnKind.Text, IsText: false } && 2 * levels.Count(Words.IsFormattedNumber) > levels.Length)
        {
            warnings.Add(Warning.Create(
                "numbers-as-levels",
                $"{subject} holds numbers stored as text, such as {SafeText.Quote(levels.First(Words.IsFormattedNumber))}, and each counts as a category. If they are amounts, give the column a numeric type."));
        }

        return warnings.ToImmutable();
    }

    /// <summary>The warning for levels whose first, the reference, is not the first of them that the source declares.</summary>
    public static Warning? DeclaredOrder(Column column, IReadOnlyList<string> levels) =>
        column.DeclaredLevels.FirstOrDefault(levels.Contains) is { } first && first != levels[0]
            ? Warning.Create(
                "level-order",
                $"{column.Origin.Name} declares {SafeText.Quote(first)} as the first level of {SafeText.Name(column.Name)}, but levels are sorted, so the reference is {SafeText.Quote(levels[0])}. "
                + $"That can turn the signs around. To choose, use {Setting.Name("FormulaOptions.ReferenceLevels", SafeText.Quote($"{column.Name}={first}"))}.")
            : null;

    private static string Skeleton(string level) =>
        string.Concat(Words.Compose(level, NormalizationForm.FormKC).TrimEnd('.').Where(letter => !char.IsWhiteSpace(letter))).ToLowerInvariant();
}
