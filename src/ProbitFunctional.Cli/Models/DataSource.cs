using System.Globalization;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Models;

/// <summary>Where the rows are, and how to read them.</summary>
/// <param name="Path">A file, a folder, or - for standard input.</param>
/// <param name="Options">The options for reading.</param>
/// <param name="MarkerLists">The values of --missing as they were typed.</param>
internal sealed record DataSource(string Path, ReadOptions Options, string[] MarkerLists)
{
    /// <summary>Reads these columns, or all for null, and makes something of them, under one progress bar.</summary>
    public T Load<T>(IReadOnlyCollection<string>? columns, Terminal terminal, Func<Table, T> use)
    {
        var report = new ProgressReport("Reading", null);
        ReadOptions options = Options with
        {
            Columns = columns,
            CancellationToken = terminal.Interrupt,
            Progress = new Observer<ReadProgress>(read => report = new($"Reading: {read.Rows:N0} rows", read.Fraction)),
        };
        using ProgressBar? bar = ProgressBar.Show(terminal, () => report);
        return terminal.UnlessInterrupted(() =>
        {
            using Stream? input = Path == "-" ? terminal.OpenInput() : null;
            Table table = input is null ? terminal.ReadTable(Path, options) : Table.Read(input, options, "standard input");
            Array.ForEach(MarkerLists, list => RequireList(list, table));
            report = new($"Preparing {table.RowCount:N0} rows", null);
            try
            {
                return use(table);
            }
            catch (BadInputException error) when (!table.Warnings.IsEmpty)
            {
                // A guess in the reading, such as that of the sheet, may be the cause.
                throw new BadInputException(string.Join("\nWarning: ", [error.Message, .. table.Warnings.Select(warning => warning.Message)]), error);
            }
        });
    }

    // Beside decimal commas, -99,9 may be one marker. It is in doubt if a cell has that value, and none has one of its halves.
    private static void RequireList(string list, Table table)
    {
        string[] markers = list.Split(',');
        for (int i = 1; table.Origin.DecimalMark == ',' && i < markers.Length; i++)
        {
            string joined = $"{markers[i - 1].Trim()}.{markers[i]}";
            if (double.TryParse(joined, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && Array.Exists(markers[(i - 1)..(i + 1)], half => table.Origin.Markers!.IsUnmet(half.Trim()))
                && table.ReadColumns.Values.Any(column => column.Has(value)))
            {
                throw new BadInputException(
                    $"--missing is {SafeText.Quote(list)}, where the comma may part two markers or be a decimal mark, as it is in {table.Origin.Name}. "
                    + $"Write --missing {joined} for one number, or give each marker a --missing of its own.");
            }
        }
    }
}
