using System.Globalization;
using System.Text;
using ExcelDataReader;
using ProbitFunctional.Data;

namespace ProbitFunctional.Excel;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal sealed class WorkbookFormat : IFileFormat
{
    public const string Format = "an Excel workbook";

    public Table Read(Stream file, string name, ReadContext context)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        bool isZip = file.ReadByte() == 'P';
        file.Position = 0;
        using IExcelDataReader reader = DataFiles.Guard(
            name, $"{Format}; a password must be removed first", () => ExcelReaderFactory.CreateReader(file, new ExcelReaderConfiguration { LeaveOpen = true }));
        Warning? choice = DataFiles.Guard(name, Format, () => MoveToSheet(reader, name, context.Options.Sheet));
        SheetFormulas formulas = isZip ? DataFiles.Guard(name, Format, () => SheetFormulas.Read(file, name, reader.Name, context.Options.CancellationToken)) : new();
        var origin = new Origin($"{name}, sheet {SafeText.Quote(reader.Name)}", "row", IsTyped: false, context.Options.Decimal ?? '.')
        {
            IsSheet = true,
            Basis = context.Options.Decimal is null ? MarkBasis.Weak : MarkBasis.Given,
            Markers = context.Markers,
        };
        using IEnumerator<SheetRow> rows = new SheetRows(reader, formulas, name, context.Options.CancellationToken).Read()
            .SkipWhile(row => row.Number <= context.Options.Skip).GetEnumerator();
        return new SheetTable(rows, origin, formulas, context).Collect(reader.RowCount).Warn(choice);
    }

    // Without a name, the first visible sheet that has cells; with a warning if that was a choice.
    private static Warning? MoveToSheet(IExcelDataReader reader, string name, string? sheet)
    {
        var names = new List<string>();
        var filled = new List<string>();
        do
        {
            names.Add(reader.Name);
            if (sheet is null && reader.VisibleState is null or "visible" && HasValue(reader))
            {
                filled.Add(reader.Name);
            }
        }
        while (reader.NextResult());

        int index = names.FindIndex(other => string.Equals(other, sheet ?? filled.FirstOrDefault(names[0]), StringComparison.OrdinalIgnoreCase));
        if (index < 0 && int.TryParse(sheet, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number <= names.Count)
        {
            index = number - 1;
        }

        if (index < 0)
        {
            throw new BadInputException($"{name} has no sheet {SafeText.Quote(sheet!)}. Give {Setting.Name("ReadOptions.Sheet")} one of {NameAdvice.List(names)}.");
        }

        reader.Reset();
        for (int passed = 0; passed < index; passed++)
        {
            reader.NextResult();
        }

        return filled.Count < 2 ? null : Warning.Create(
            "first-sheet", $"{name} has the sheets {NameAdvice.List(filled)}, and the first was read. Choose one with {Setting.Name("ReadOptions.Sheet")}.");
    }

    // A cell may have a style and no value.
    private static bool HasValue(IExcelDataReader reader)
    {
        while (reader.FieldCount > 0 && !SheetRows.IsTooLarge(reader) && reader.Read())
        {
            if (Enumerable.Range(0, reader.FieldCount).Any(field => reader.GetValue(field) is { } value && !(value is string text && string.IsNullOrWhiteSpace(text))))
            {
                return true;
            }
        }

        return SheetRows.IsTooLarge(reader);
    }
}
