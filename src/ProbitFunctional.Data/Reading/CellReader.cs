using System.Runtime.CompilerServices;

namespace ProbitFunctional.Data;

/// <summary>Reads the text of a cell as missing, a number or a word.</summary>
internal sealed class CellReader(Origin origin)
{
    private readonly char decimalMark = origin.DecimalMark;

    /// <summary>Adds a field of a file, with any padding and quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddField(CellBuilder cells, ReadOnlySpan<char> field)
    {
        if (cells.TakesAnyNumber && NumberText.TryParsePlain(field, decimalMark, out double number, out byte padding))
        {
            cells.AddFinite(number, padding);
        }
        else
        {
            Add(cells, Quotes.Content(field));
        }
    }

    /// <summary>Adds text that has no padding or quotes.</summary>
    public void Add(CellBuilder cells, ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || (cells.Markers is { } markers ? markers.Matches(text) : MissingMarkers.IsUsual(text)))
        {
            cells.AddMissing();
            return;
        }

        NumberForm form = NumberText.Parse(text, decimalMark, out double number, out byte padding);
        if (form == NumberForm.None && origin.Basis == MarkBasis.Given && Amount.WithoutGroups(text, decimalMark) is { } digits)
        {
            form = NumberText.Parse(digits, decimalMark, out number, out _) == NumberForm.None ? NumberForm.None : NumberForm.Spelled;
        }

        if (form == NumberForm.None || cells.IsText)
        {
            cells.AddText(text);
        }
        else if (form == NumberForm.Spelled || origin.IsSheet)
        {
            cells.AddSpelled(number, text);
        }
        else if (cells.IsMarker(number))
        {
            cells.AddMissing();
        }
        else
        {
            cells.AddFinite(number, padding);
        }
    }
}
