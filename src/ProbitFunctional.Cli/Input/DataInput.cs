using System.Globalization;
using System.Text;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Input;

/// <summary>
/// Gives the table that the DATA argument names, whatever its format. The libraries for workbooks and Parquet are named
/// only in their own classes, so they are loaded only for such a file.
/// </summary>
internal static class DataInput
{
    /// <param name="data">A path, or - for standard input.</param>
    /// <param name="sheet">The name or number of a workbook's sheet.</param>
    /// <param name="options">The options for reading.</param>
    /// <param name="standardInput">Opens standard input, in place of the console's.</param>
    public static Table Read(string data, string? sheet, ReadOptions options, Func<Stream>? standardInput = null)
    {
        string name = data == "-" ? "standard input" : data;
        using Stream stream = data == "-" ? (standardInput ?? Console.OpenStandardInput)() : FileFormats.Open(data);
        var source = new PeekStream(stream, options.CancellationToken);
        FileFormat format = FileFormats.Of(source.Head);
        if (sheet is not null && format != FileFormat.Workbook)
        {
            throw new BadInputException($"{SafeText.Terminal(name)} is not an Excel workbook, so it has no sheets. Leave out --sheet.");
        }

        if (format is FileFormat.Text or FileFormat.Gzip)
        {
            return Table.Read(source, options, name);
        }

        // Both formats keep their index at the end.
        using Stream? copy = stream.CanSeek ? null : CopyToDisk(source);
        Stream file = copy ?? stream;
        file.Position = 0;
        return format == FileFormat.Workbook
            ? WorkbookInput.Read(file, SafeText.Terminal(name), sheet, options)
            : ParquetInput.Read(file, SafeText.Terminal(name), options);
    }

    /// <summary>The encoding that the value of --encoding names.</summary>
    public static Encoding EncodingNamed(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string plain = name.ToLowerInvariant().Replace("-", "", StringComparison.Ordinal).Replace("_", "", StringComparison.Ordinal);
        try
        {
            return plain switch
            {
                "utf8" or "utf8sig" or "utf8bom" => Encoding.UTF8,
                "utf16" or "utf16le" => Encoding.Unicode,
                "utf16be" => Encoding.BigEndianUnicode,
                "latin1" => Encoding.Latin1,
                _ when int.TryParse(plain.Replace("windows", "", StringComparison.Ordinal).Replace("cp", "", StringComparison.Ordinal), NumberStyles.None, CultureInfo.InvariantCulture, out int page) && page > 0 =>
                    Encoding.GetEncoding(page),
                _ => Encoding.GetEncoding(name),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new BadInputException(
                $"--encoding is {SafeText.Quote(name)}, which is not a known encoding. Try utf-8, utf-16, windows-1252 or shift_jis.", error);
        }
    }

    /// <summary>The character that the value of --delimiter names.</summary>
    public static char DelimiterNamed(string name) => name.ToLowerInvariant() switch
    {
        "tab" or "\\t" => '\t',
        "space" or "spaces" or "whitespace" => ' ',
        "comma" => ',',
        "semicolon" => ';',
        "pipe" => '|',
        [char character] when Separator.IsAllowed(character) => character,
        _ => throw new BadInputException(
            $"--delimiter is {SafeText.Quote(name)}, which cannot separate fields. Give tab, space, or one punctuation mark such as \",\" \";\" or \"|\"."),
    };

    /// <summary>Runs a step of another library's reader, which may throw anything at a damaged file.</summary>
    public static T Guard<T>(string name, string format, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is not (BadInputException or OperationCanceledException))
        {
            throw new BadInputException($"{name} could not be read as {format} ({SafeText.Terminal(error.Message.TrimEnd('.'))}). Save it again, or as CSV.", error);
        }
    }

    private static FileStream CopyToDisk(Stream source)
    {
        string path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16);
        try
        {
            // The open handle keeps the contents until it closes, however the process ends.
            File.Delete(path);
            source.CopyTo(file);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
