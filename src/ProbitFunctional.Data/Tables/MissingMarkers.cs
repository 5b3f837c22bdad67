namespace ProbitFunctional.Data;

/// <summary>
/// The cells that the user says are missing. A number matches by value, so -99.9 covers -99,90. It keeps track of which
/// markers were met, from any number of threads.
/// </summary>
internal sealed class MissingMarkers
{
    private static readonly string[] Lookalikes =
        ["n/a", "na", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan", "-nan", "null", "(null)", "#null!", "\\N", "missing", "unknown", "?", "..", "...", "…", ":"];

    private readonly string[] texts;
    private readonly double[] withPoint;
    private readonly double[] withComma;
    private readonly bool[] isMet;

    public MissingMarkers(IEnumerable<string> markers)
    {
        texts = [.. markers.Select(marker => marker.Trim()).Distinct()];
        withPoint = Array.ConvertAll(texts, text => ValueOf(text, '.'));
        withComma = Array.ConvertAll(texts, text => ValueOf(text, ','));
        isMet = new bool[texts.Length];
    }

    /// <summary>The markers of R, Excel, .NET, NumPy, and Stata and SAS, which hold in any column of a file.</summary>
    public static bool IsUsual(ReadOnlySpan<char> text) => text is "NA" or "#N/A" or "NaN" or "nan" or ".";

    /// <summary>Whether the text can only mean a missing value where numbers are expected. Stata also has .a to .z.</summary>
    public static bool IsLookalike(string text) =>
        IsUsual(text) || text is ['.', >= 'a' and <= 'z'] || Lookalikes.Contains(text, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the text may mean a missing value or a zero, as a dash does in accounts.</summary>
    public static bool MayBeZero(string text) => text.ToLowerInvariant() is "none" or "nil" or "-" or "--" or "–" or "—";

    public bool Matches(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < texts.Length; i++)
        {
            if (text.SequenceEqual(texts[i]))
            {
                return Meet(i);
            }
        }

        return false;
    }

    public bool Matches(double number, char decimalMark)
    {
        double[] values = decimalMark == ',' ? withComma : withPoint;
        bool matches = false;
        for (int i = 0; i < values.Length; i++)
        {
            matches |= values[i] == number && Meet(i);
        }

        return matches;
    }

    /// <summary>Adds the markers that were met in a part on another machine.</summary>
    public void Meet(MissingMarkers other)
    {
        for (int i = 0; i < isMet.Length; i++)
        {
            isMet[i] |= other.isMet[i];
        }
    }

    public bool IsUnmet(string marker) => Array.IndexOf(texts, marker) is >= 0 and int i && !isMet[i];

    /// <summary>A marker that matches nothing is likely mistyped. The usual ones are often listed just to keep them.</summary>
    public Warning? Unmet(Origin origin) => Array.FindAll(texts, text => text.Length > 0 && !IsUsual(text) && IsUnmet(text)) is [_, ..] unmet
        ? Warning.Create(
            "unused-marker",
            $"{origin.Name}: no cell of the columns that were read is {NameAdvice.List(unmet)}, which {Setting.Name("ReadOptions.Missing")} lists. Check how the data spell a missing value.")
        : null;

    // Written with the other mark, 1.000 may be a thousand, and must not blank every 1.
    private static double ValueOf(string text, char mark)
    {
        char other = mark == '.' ? ',' : '.';
        return NumberText.Parse(text, mark, out double number, out _) != NumberForm.None
            || (!Amount.IsGrouped(text, other) && NumberText.Parse(text, other, out number, out _) != NumberForm.None)
            ? number
            : double.NaN;
    }

    private bool Meet(int marker) => isMet[marker] || (isMet[marker] = true);
}
