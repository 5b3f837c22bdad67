using ProbitFunctional.Data;

namespace ProbitFunctional.Excel;

/// <summary>Makes a table of a sheet's rows, finding its header and its footnotes and reading its text as in a text file.</summary>
internal sealed class SheetTable
{
    private readonly IEnumerator<SheetRow> rows;
    private readonly Origin origin;
    private readonly SheetFormulas formulas;
    private readonly ReadContext context;
    private readonly List<SheetRow> sample = [];
    private readonly Layout layout;
    private readonly Header header;
    private readonly CellReader reader;
    private readonly List<Warning?> warnings = [];
    private readonly double[] sums;
    private (long First, long Count) hidden;
    private Warning? totals;
    private Warning? subtotals;
    private long count;

    public SheetTable(IEnumerator<SheetRow> rows, Origin origin, SheetFormulas formulas, ReadContext context)
    {
        (this.rows, this.origin, this.formulas, this.context) = (rows, origin, formulas, context);
        while (sample.Count < Record.SampleSize && rows.MoveNext())
        {
            sample.Add(rows.Current);
        }

        List<Record> records = sample.ConvertAll(row => row.ToRecord());
        layout = new Layout(sample.Count < Record.SampleSize ? Footnotes.Trim(records) : records, origin, null, context.Options);
        header = context.FileHeader(layout.Names);
        reader = new CellReader(origin);
        sums = new double[layout.Width];
    }

    public Table Collect(long expectedRows)
    {
        using IEnumerator<SheetRow> data = DataRows().GetEnumerator();
        Table table = RowCollector.Collect(origin, header, context, expectedRows, cells => data.MoveNext() ? Add(data.Current, cells) : null);

        // Some writers give every row no height.
        Warning? filtered = hidden.Count == 0 || hidden.Count == count ? null : Warning.Create(
            "hidden-rows",
            $"{origin.Place(hidden.First)} is hidden, by a filter or by hand. Hidden rows were read like the others: {Text.whole(hidden.Count)} in all. To leave them out, copy the visible rows to a new sheet.");
        return layout.RequireRows(table, context).Warn([.. layout.Warnings, .. warnings, filtered, subtotals, totals]);
    }

    // Rows that may be totals or notes are held back until it is known that no data follow them.
    private IEnumerable<SheetRow> DataRows()
    {
        var footnotes = new Footnotes(layout, isAligned: false);
        var held = new Queue<SheetRow>();
        foreach (SheetRow row in sample.Concat(Rest()).Where(row => row.Number >= layout.FirstRowLine))
        {
            Record? record = row.Cells.Count(cell => cell is double) > 1 ? null : row.ToRecord();
            bool isTotal = formulas.IsTotal(row.Number), isNote = !isTotal && record is not null && footnotes.CouldBe(record);
            held.Enqueue(row);
            if (isNote)
            {
                footnotes.Hold(record!);
            }
            else
            {
                footnotes.PassRow(row.Number + 1);
            }

            while (held.Count > (isTotal || isNote ? Footnotes.MostLines : 0))
            {
                yield return held.Dequeue();
            }
        }

        (long notesRow, Warning? notes) = footnotes.Find(origin);
        SheetRow[] last = [.. held.Where(row => row.Number < notesRow)];
        warnings.Add(notes);
        warnings.Add(Array.Find(last, row => formulas.IsTotal(row.Number)) is { } total
            ? Warning.Create("totals-row", $"{origin.Place(total.Number)} has formulas that sum up the rows above it, so it was skipped, with any like it below.")
            : null);
        foreach (SheetRow row in last.Where(row => !formulas.IsTotal(row.Number)))
        {
            yield return row;
        }
    }

    private IEnumerable<SheetRow> Rest()
    {
        while (rows.MoveNext())
        {
            yield return rows.Current;
        }
    }

    private long Add(SheetRow row, CellBuilder[] cells)
    {
        Watch(row);
        foreach (Range span in row.Spans)
        {
            row.Cells.AsSpan(span).Fill(row.Cells[span.Start]);
        }

        for (int slot = 0; slot < cells.Length; slot++)
        {
            switch (row.Cells[header.Kept[slot]])
            {
                case string text:
                    reader.Add(cells[slot], text);
                    break;
                case CellFault fault:
                    Refuse(fault, header.Kept[slot], row.Number);
                    cells[slot].AddMissing();
                    break;
                case var value:
                    cells[slot].AddObject(value);
                    break;
            }
        }

        return row.Number;
    }

    private void Refuse(CellFault fault, int field, long row)
    {
        if ((fault.Error is { } error && origin.Markers?.Matches(error) == true) || fault.Error == "#N/A" || header.IsRefused(field))
        {
            return;
        }

        string subject = $"{origin.Place(row)}: {SafeText.Name(header.Names[field])}";
        header.Refuse(field, fault.Error is null
            ? $"{subject} is a formula that was never calculated. Open the workbook in a spreadsheet program, and save it."
            : $"{subject} is the error {fault.Error}. Correct it; or if it marks a missing value, say so with {Setting.Name("ReadOptions.Missing", SafeText.Quote(fault.Error))}.");
    }

    // Totals that were pasted as values, and those of an .xls file, show only in their numbers.
    private void Watch(SheetRow row)
    {
        const int LeastRows = 5;
        (int equal, int unequal) = (0, 0);
        for (int field = 0; field < sums.Length; field++)
        {
            if (row.Cells[field] is double number && number != 0)
            {
                (equal, unequal) = Math.Abs(number - sums[field]) <= 1e-9 * Math.Abs(number) && number != 1 ? (equal + 1, unequal) : (equal, unequal + 1);
                sums[field] += number;
            }
        }

        hidden = row.IsHidden ? (hidden.Count == 0 ? row.Number : hidden.First, hidden.Count + 1) : hidden;
        totals = TotalsRow.Check(Array.Find(row.Cells, cell => cell is not null) as string, origin, row.Number, null)
            ?? (count >= LeastRows && equal > unequal && !formulas.HasTotal(row.Number) ? Summing(row) : null);
        subtotals ??= totals is null && formulas.HasTotal(row.Number) ? Summing(row) : null;
        count++;
    }

    private Warning Summing(SheetRow row) =>
        Warning.Create("totals-row", $"{origin.Place(row.Number)} sums up rows above it, and was read as data. If it is no observation, remove it.");
}
