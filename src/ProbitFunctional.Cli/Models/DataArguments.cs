using System.CommandLine;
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
    private readonly ValueOption skip = new("--skip", "N", "The number of lines above the header. Default: detected.");
    private readonly Flag noHeader = new("--no-header", "The data have no line of names; the columns are V1, V2, ...");
    private readonly RepeatedOption text = new("--text", "COLUMN", "Read a column as written, so that 0117 and 117 differ; once for each column.");

    public Argument<string> Data { get; } = new("DATA")
    {
        Description = "Delimited text (plain, gzip or zip), an Excel workbook, a Parquet file, a folder of parts, or - for standard input.",
    };

    public Option[] Options => [delimiter, decimalMark, encoding, missing, text, skip, noHeader, sheet];

    public DataSource Read(ParseResult parsed) => new(
        parsed.GetRequiredValue(Data),
        new ReadOptions
        {
            Delimiter = delimiter.Text(parsed) is { } between ? TextNames.DelimiterNamed(between) : null,
            Decimal = decimalMark.Text(parsed) switch
            {
                null => null,
                "." or "point" => '.',
                "," or "comma" => ',',
                _ => throw decimalMark.Refusal(parsed, "\".\" or \",\""),
            },
            Encoding = encoding.Text(parsed) is { } name ? TextNames.EncodingNamed(name) : null,
            Missing = missing.Texts(parsed)?.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).ToArray(),
            TextColumns = text.Texts(parsed),
            Skip = skip.Count(parsed, 0),
            NoHeader = noHeader.IsGiven(parsed),
            Sheet = sheet.Text(parsed),
        },
        missing.Texts(parsed) ?? []);
}
