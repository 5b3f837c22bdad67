using System.CommandLine;
using ProbitFunctional.Cli.Input;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;

namespace ProbitFunctional.Cli.Models;

/// <summary>DATA, and the options that settle how it is read.</summary>
internal sealed class DataArguments
{
    private readonly ValueOption delimiter = new("--delimiter", "CHAR", "The character between fields, or tab or space. Default: detected.");
    private readonly ValueOption decimalMark = new("--decimal", "CHAR", "The decimal mark, . or , Default: detected.");
    private readonly ValueOption encoding = new("--encoding", "NAME", "The text's encoding, such as windows-1252. Default: detected.");
    private readonly RepeatedOption missing = new("--missing", "A,B,...", "The cells that mean a missing value, besides empty ones. Default: NA,#N/A,NaN,.");
    private readonly ValueOption sheet = new("--sheet", "NAME", "The workbook's sheet, by name or number.");

    public Argument<string> Data { get; } = new("DATA")
    {
        Description = "A file of delimited text (plain or gzip), an Excel workbook, a Parquet file, or - for standard input.",
    };

    public Option[] Options => [delimiter, decimalMark, encoding, missing, sheet];

    public DataSource Read(ParseResult parsed) => new(
        parsed.GetRequiredValue(Data),
        sheet.Text(parsed),
        new ReadOptions
        {
            Delimiter = delimiter.Text(parsed) is { } between ? DataInput.DelimiterNamed(between) : null,
            Decimal = decimalMark.Text(parsed) switch
            {
                null => null,
                "." or "point" => '.',
                "," or "comma" => ',',
                _ => throw decimalMark.Refusal(parsed, "\".\" or \",\""),
            },
            Encoding = encoding.Text(parsed) is { } name ? DataInput.EncodingNamed(name) : null,
            Missing = missing.Texts(parsed)?.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).ToArray(),
        });
}

/// <summary>Where the rows are, and how to read them.</summary>
internal sealed record DataSource(string Path, string? Sheet, ReadOptions Options)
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
            Table table = DataInput.Read(Path, Sheet, options, terminal.OpenInput);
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
}
