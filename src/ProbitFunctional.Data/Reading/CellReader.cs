using System.Runtime.CompilerServices;

namespace ProbitFunctional.Data;

/// <summary>Reads the text of a cell as missing, a number or a word.</summary>
internal sealed class CellReader
{
    private readonly char decimalMark;
    private readonly bool allowsGroups;
    private readonly string[]? markers;
    private readonly double[] numericMarkers = [];

    public CellReader(char decimalMark, ReadOptions options)
    {
        this.decimalMark = decimalMark;
        allowsGroups = options.Decimal is not null;
        if (options.Missing is not null)
        {
            markers = [.. options.Missing.Select(marker => marker.Trim())];
            numericMarkers = [.. markers
                .Select(marker => NumberText.Parse(marker, decimalMark, out double number, out _) == NumberForm.None ? double.NaN : number)
                .Where(double.IsFinite)];
        }
    }

    /// <summary>The markers of R, Excel, .NET, NumPy, and Stata and SAS.</summary>
    public static bool IsUsualMarker(ReadOnlySpan<char> text) => text is "NA" or "#N/A" or "NaN" or "nan" or ".";

    /// <summary>Adds a field of a file, with any padding and quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddField(CellBuilder cells, ReadOnlySpan<char> field)
    {
        if (numericMarkers.Length == 0 && NumberText.TryParsePlain(field, decimalMark, out double number, out byte padding))
        {
            cells.AddFinite(number, padding);
        }
        else
        {
            Add(cells, Quotes.Content(field));
        }
    }

    /// <summary>Adds a number that needs no parsing.</summary>
    public void Add(CellBuilder cells, double number) => cells.AddNumber(numericMarkers.Contains(number) ? double.NaN : number);

    /// <summary>Adds text that has no padding or quotes.</summary>
    public void Add(CellBuilder cells, ReadOnlySpan<char> text)
    {
        if (IsMarker(text))
        {
            cells.AddMissing();
            return;
        }

        NumberForm form = NumberText.Parse(text, decimalMark, out double number, out byte padding);
        if (form == NumberForm.None && allowsGroups && WithoutGroups(text, decimalMark) is { } digits)
        {
            form = NumberText.Parse(digits, decimalMark, out number, out _) == NumberForm.None ? NumberForm.None : NumberForm.Spelled;
        }

        if (form == NumberForm.None)
        {
            cells.AddText(text);
        }
        else if (numericMarkers.Length > 0 && numericMarkers.Contains(number))
        {
            // The marker -99 also covers -99.0.
            cells.AddMissing();
        }
        else if (form == NumberForm.Plain)
        {
            cells.AddFinite(number, padding);
        }
        else
        {
            cells.AddSpelled(number, text);
        }
    }

    private bool IsMarker(ReadOnlySpan<char> text)
    {
        foreach (string marker in markers ?? [])
        {
            if (text.SequenceEqual(marker))
            {
                return true;
            }
        }

        return text.IsEmpty || (markers is null && IsUsualMarker(text));
    }

    /// <summary>The text without the marks that group its thousands; null if it has none, or they are out of place.</summary>
    public static string? WithoutGroups(ReadOnlySpan<char> text, char decimalMark)
    {
        ReadOnlySpan<char> whole = text.IndexOf(decimalMark) is >= 0 and int mark ? text[..mark] : text;
        return whole is [.., ('.' or ',' or ' ' or '\'' or '’' or '\u00A0' or '\u202F') and char group, _, _, _] && DecimalGuess.IsGrouped(whole, group)
            ? string.Concat(whole.ToString().Replace(group.ToString(), "", StringComparison.Ordinal), text[whole.Length..])
            : null;
    }
}
