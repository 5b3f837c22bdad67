namespace ProbitFunctional.Data;

/// <summary>The warning for a workbook of which only the first sheet was read.</summary>
internal static class SheetChoice
{
    public static Warning Warn(string workbook, IReadOnlyList<string> sheets) => Warning.Create(
        "first-sheet", $"{workbook} has the sheets {NameAdvice.List(sheets)}, and the first was read. Choose one with {Setting.Name("ReadOptions.Sheet")}.");
}
