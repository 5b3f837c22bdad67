namespace ProbitFunctional.Data;

/// <summary>What a file holds, going by its first bytes.</summary>
internal enum FileFormat
{
    Text,
    Gzip,
    Workbook,
    Parquet,
}

/// <summary>Opens data files, and tells their formats apart by content.</summary>
internal static class FileFormats
{
    public static FileFormat Of(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, ..] => FileFormat.Gzip,
        [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => FileFormat.Workbook,

        // A column may be named PAR1, but no name goes on with a control character.
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20 and not (9 or 10 or 13), ..] => FileFormat.Parquet,
        _ => FileFormat.Text,
    };

    /// <summary>Refuses a format that is known not to be delimited text.</summary>
    public static void RequireText(ReadOnlySpan<byte> head, string name)
    {
        string? found = Of(head) switch
        {
            FileFormat.Gzip => "is compressed twice. Decompress it first.",
            FileFormat.Workbook => "is a workbook or a zip archive, not delimited text. Save the sheet as CSV, or give the workbook itself to the probit command.",
            FileFormat.Parquet => "is a Parquet file, not delimited text. Save it as CSV, or give the file itself to the probit command.",
            _ => head switch
            {
                [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] or [0xFD, (byte)'7', (byte)'z', ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] =>
                    "is compressed with bzip2, xz or zstd, and only gzip is read. Decompress it first.",
                [(byte)'{', (byte)'"' or (byte)'\n' or (byte)'\r', ..] or [(byte)'[', (byte)'{' or (byte)'\n' or (byte)'\r', ..] =>
                    "holds JSON, not delimited text. Save it as CSV.",
                _ when head.StartsWith("<?xml"u8) || head.StartsWith("<!"u8) || head.StartsWith("<html"u8) =>
                    "holds HTML or XML, not delimited text. Save the table as CSV.",
                _ => null,
            },
        };
        if (found is not null)
        {
            throw new BadInputException($"{name} {found}");
        }
    }

    /// <exception cref="BadInputException">The file is absent or cannot be opened.</exception>
    public static FileStream Open(string path, string wanted = "a data file")
    {
        try
        {
            // A spreadsheet program that has the file open holds it for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string reason = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "does not exist. Check the path.",
                _ when Directory.Exists(path) => $"is a folder. Give the path of {wanted}.",
                UnauthorizedAccessException => "cannot be read: permission is denied.",
                ArgumentException => $"is not a path. Give the path of {wanted}.",
                _ => $"cannot be read. {SafeText.Terminal(error.Message)}",
            };
            throw new BadInputException($"\"{SafeText.Terminal(path)}\" {reason}", error);
        }
    }
}
