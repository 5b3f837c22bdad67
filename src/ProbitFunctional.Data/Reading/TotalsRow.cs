namespace ProbitFunctional.Data;

/// <summary>Notices a last row of totals, which would otherwise count as one more observation.</summary>
internal static class TotalsRow
{
    private static readonly string[] Labels = ["total", "totals", "grand total", "sum", "average"];

    /// <summary>The warning, were this the last row; for an empty first cell, the one so far.</summary>
    public static Warning? Check(ReadOnlySpan<char> firstCell, Origin origin, long line, Warning? soFar)
    {
        foreach (string label in Labels)
        {
            if (firstCell.TrimEnd(':').Equals(label, StringComparison.OrdinalIgnoreCase))
            {
                return Warning.Create(
                    "totals-row",
                    $"{origin.Place(line)}: the last row starts with {SafeText.Quote(firstCell.ToString())}, and was read as data. If it sums up the other rows, remove it.");
            }
        }

        return firstCell.IsEmpty ? soFar : null;
    }
}
