using System.Globalization;
using System.Text;
using ExcelDataReader;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Input;

/// <summary>Reads one sheet of an Excel workbook, finding its header and reading its text cells as in a text file.</summary>
internal static class WorkbookInput
{
    private const string Format = "an Excel workbook";

    public static Table Read(Stream stream, string name, string? sheet, ReadOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = DataInput.Guard(
            name,
            $"{Format}; a zip archive must be unpacked first, and a password removed",
            () => ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true }));
        Warning? choice = DataInput.Guard(name, Format, () => MoveToSheet(reader, name, sheet));
        var origin = new Origin($"{name}, sheet {SafeText.Quote(reader.Name)}", "row", IsTyped: false);
        using IEnumerator<Row> rows = Rows(reader, name).GetEnumerator();
        var sample = new List<Row>();
        while (sample.Count < Record.SampleSize && rows.MoveNext())
        {
            sample.Add(rows.Current);
        }

        var layout = new Layout(sample.ConvertAll(row => new Record(row.Number, row.Number + 1, Array.ConvertAll(row.Cells, Text))), origin, null);
        var header = new Header(layout.Names, options.Columns);
        origin = origin with { DecimalMark = options.Decimal ?? '.' };
        var cellReader = new CellReader(origin.DecimalMark, options);
        var waiting = new Queue<Row>(sample.Where(row => row.Number > layout.HeaderRecord.Line));
        Warning? totals = null;
        Table table = RowCollector.Collect(
            origin,
            header,
            options,
            reader.RowCount,
            cells =>
            {
                if (!waiting.TryDequeue(out Row? row) && (row = rows.MoveNext() ? rows.Current : null) is null)
                {
                    return null;
                }

                for (int slot = 0; slot < cells.Length; slot++)
                {
                    Add(cellReader, cells[slot], row.Cells[header.Kept[slot]]);
                }

                totals = TotalsRow.Check(Array.Find(row.Cells, cell => cell is not null) as string, origin, row.Number, null);
                return row.Number;
            },
            () => [.. layout.Warnings, .. new[] { choice, totals }.OfType<Warning>()]);
        return DelimitedText.RequireRows(table, layout);
    }

    // Without a name, the first visible sheet that has cells; with a warning if that was a choice.
    private static Warning? MoveToSheet(IExcelDataReader reader, string name, string? sheet)
    {
        var names = new List<string>();
        var filled = new List<string>();
        do
        {
            names.Add(reader.Name);
            if (reader.FieldCount > 0 && reader.VisibleState is null or "visible")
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
            throw new BadInputException($"{name} has no sheet {SafeText.Quote(sheet!)}. Give --sheet one of {NameAdvice.List(names)}.");
        }

        reader.Reset();
        for (int passed = 0; passed < index; passed++)
        {
            reader.NextResult();
        }

        return sheet is null && filled.Count > 1 ? SheetChoice.Warn(name, filled) : null;
    }

    private static IEnumerable<Row> Rows(IExcelDataReader reader, string name)
    {
        for (long number = 1; DataInput.Guard(name, Format, reader.Read); number++)
        {
            var cells = new object?[reader.FieldCount];
            for (int field = 0; field < cells.Length; field++)
            {
                object? value = reader.GetValue(field);
                cells[field] = value is string text ? (text.Trim() is { Length: > 0 } trimmed ? trimmed : null) : value;
            }

            if (Array.Exists(cells, cell => cell is not null))
            {
                yield return new Row(number, cells);
            }
        }
    }

    private static void Add(CellReader reader, CellBuilder cells, object? value)
    {
        switch (value)
        {
            case string text:
                reader.Add(cells, text);
                break;
            case double or int:
                reader.Add(cells, Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
            default:
                cells.AddObject(value);
                break;
        }
    }

    private static string Text(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private sealed record Row(long Number, object?[] Cells);
}
