namespace ProbitFunctional.Data;

/// <summary>What a file holds, going by its first bytes.</summary>
internal enum FileFormat
{
    Text,
    Gzip,

    /// <summary>An archive, or a workbook of Excel 2007 or later.</summary>
    Zip,

    /// <summary>An older workbook, or one with a password.</summary>
    Workbook,
    Parquet,
}

/// <summary>Opens data files, and tells their formats apart by content.</summary>
internal static class FileFormats
{
    public static FileFormat Of(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, ..] => FileFormat.Gzip,
        [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => FileFormat.Zip,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => FileFormat.Workbook,

        // A column may be named PAR1, but no name goes on with a control character.
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1' or (byte)'E', < 0x20 and not (9 or 10 or 13), ..] => FileFormat.Parquet,
        _ => FileFormat.Text,
    };

    /// <summary>Refuses a format that is known not to be delimited text.</summary>
    public static void RequireText(ReadOnlySpan<byte> head, string name)
    {
        string? found = head switch
        {
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] or [0xFD, (byte)'7', (byte)'z', ..] or [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] =>
                "is compressed with bzip2, xz, 7-Zip or zstd, and only gzip and zip are read. Decompress it first.",
            [(byte)'{', (byte)'"' or (byte)'\n' or (byte)'\r', ..] or [(byte)'[', (byte)'{' or (byte)'\n' or (byte)'\r', ..] =>
                "holds JSON, not delimited text. Save it as CSV.",
            _ when head.StartsWith("<?xml"u8) || head.StartsWith("<!"u8) || head.StartsWith("<html"u8) =>
                "holds HTML or XML, not delimited text. Save the table as CSV.",
            { Length: > 262 } when head[256..].StartsWith("\0ustar"u8) => "is a tar archive. Unpack it first.",
            _ => null,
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
            return new FileStream(FilePaths.Resolve(path) ?? throw new DirectoryNotFoundException(), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string reason = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "does not exist. Check the path.",
                _ when Directory.Exists(FilePaths.Resolve(path)) => $"is a folder. Give the path of {wanted}.",
                UnauthorizedAccessException => "cannot be read: permission is denied.",
                ArgumentException => $"is not a path. Give the path of {wanted}.",
                _ => $"cannot be read. {SafeText.Terminal(error.Message)}",
            };
            throw new BadInputException($"\"{SafeText.Terminal(path)}\" {reason}", error);
        }
    }
}
