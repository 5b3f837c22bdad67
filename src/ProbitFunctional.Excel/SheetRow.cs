using System.Globalization;
using ProbitFunctional.Data;

namespace ProbitFunctional.Excel;

/// <summary>A cell that shows an error such as #DIV/0!, or whose formula was never calculated.</summary>
internal sealed record CellFault(string? Error);

/// <summary>A row of a sheet that is not blank.</summary>
/// <param name="Number">Its number, from 1.</param>
/// <param name="Cells">Null, a double, trimmed text, a truth, a date or a <see cref="CellFault"/> for each column.</param>
/// <param name="Spans">The runs of columns in which it has one merged cell.</param>
/// <param name="IsHidden">Whether a filter or the user hid it.</param>
internal sealed record SheetRow(long Number, object?[] Cells, Range[] Spans, bool IsHidden)
{
    public Record ToRecord() => new(Number, Number + 1, Array.ConvertAll(Cells, cell => cell switch
    {
        CellFault fault => fault.Error ?? "NA",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    }));
}
