using System.Globalization;
using ExcelDataReader;
using ProbitFunctional.Data;

namespace ProbitFunctional.Excel;

/// <summary>Gives the rows of a sheet as they look: a merged cell has its value in each of its rows, and a duration is its days.</summary>
internal sealed class SheetRows(IExcelDataReader reader, SheetFormulas formulas, string name, CancellationToken cancellation)
{
    // The reader visits every cell up to the farthest one, filled or not.
    private const long MostCells = 500_000_000;

    private readonly Queue<CellRange> waiting = new((reader.MergeCells ?? []).OrderBy(range => range.FromRow));
    private readonly List<(CellRange Range, object? Value)> open = [];

    public static bool IsTooLarge(IExcelDataReader reader) => (long)reader.RowCount * reader.FieldCount > MostCells;

    public IEnumerable<SheetRow> Read()
    {
        if (IsTooLarge(reader))
        {
            throw new BadInputException(string.Create(
                CultureInfo.InvariantCulture,
                $"{name}, sheet {SafeText.Quote(reader.Name)} spans {reader.RowCount:N0} rows and {reader.FieldCount:N0} columns, past the limit of {MostCells:N0} cells. Delete the stray cells far from the table."));
        }

        var cells = new object?[Math.Max(reader.FieldCount, formulas.Width)];
        Func<bool> next = () => reader.Read() && Fill(cells);
        for (int row = 0; DataFiles.Guard(name, WorkbookFormat.Format, next); row++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int field in formulas.UncalculatedIn(row + 1))
            {
                cells[field] = new CellFault(null);
            }

            bool hasOwnCell = Array.Exists(cells, cell => cell is not null);
            Range[] spans = Merge(cells, row);
            if (hasOwnCell)
            {
                yield return new SheetRow(row + 1, [.. cells], spans, reader.RowHeight == 0);
            }
        }
    }

    private static string Show(CellError error) => error switch
    {
        CellError.NULL => "#NULL!",
        CellError.DIV0 => "#DIV/0!",
        CellError.VALUE => "#VALUE!",
        CellError.REF => "#REF!",
        CellError.NAME => "#NAME?",
        CellError.NUM => "#NUM!",
        CellError.NA => "#N/A",
        _ => "#GETTING_DATA",
    };

    // A format with no day, year or name of a month, outside its quotes and brackets.
    private static bool IsClock(string? format)
    {
        string letters = string.Concat((format ?? "").Split('"', '[', ']').Where((_, part) => part % 2 == 0)).ToLowerInvariant();
        return letters.AsSpan().ContainsAny('h', 's') && !letters.AsSpan().ContainsAny('d', 'y');
    }

    // The reader makes a date of a time such as 8:30, counting from 1904 or from the end of 1899. Excel has a 29 February 1900.
    private double Days(DateTime time)
    {
        double days = time.ToOADate();
        return formulas.CountsFrom1904 ?? (time.Year == 1904) ? (time - new DateTime(1904, 1, 1)).TotalDays
            : days is >= 1 and < 61 ? (time - new DateTime(1899, 12, 31)).TotalDays
            : days;
    }

    private bool Fill(object?[] cells)
    {
        Array.Clear(cells);
        for (int field = 0; field < reader.FieldCount; field++)
        {
            cells[field] = reader.GetValue(field) switch
            {
                null => reader.GetCellError(field) is { } error ? new CellFault(Show(error)) : null,
                string text => text.Trim() is { Length: > 0 } trimmed ? trimmed : null,
                int whole => (double)whole,
                TimeSpan duration => duration.TotalDays,
                DateTime time when time.Year < 1910 && IsClock(reader.GetNumberFormatString(field, CultureInfo.InvariantCulture)) => Days(time),
                var value => value,
            };
        }

        return true;
    }

    private Range[] Merge(object?[] cells, int row)
    {
        open.RemoveAll(merged => merged.Range.ToRow < row);
        while (waiting.TryPeek(out CellRange? range) && range.FromRow <= row)
        {
            waiting.Dequeue();
            if (range.FromColumn >= 0 && range.FromColumn < cells.Length)
            {
                open.Add((range, cells[range.FromColumn]));
            }
        }

        foreach ((CellRange range, object? value) in open)
        {
            cells[range.FromColumn] = value;
        }

        return open.Count == 0 ? [] : [.. open.Select(merged => merged.Range).Where(range => range.ToColumn > range.FromColumn)
            .Select(range => range.FromColumn..Math.Min(range.ToColumn + 1, cells.Length))];
    }
}
