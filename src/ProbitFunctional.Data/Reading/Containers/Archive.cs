using System.IO.Compression;

namespace ProbitFunctional.Data;

/// <summary>A zip archive: a workbook, or one data file with its companions.</summary>
internal sealed class Archive : IDisposable
{
    private const string Format = "a zip archive or a workbook";

    private static readonly string[] TableExtensions = [".csv", ".tsv", ".parquet", ".xlsx", ".xls"];

    private readonly ZipArchive zip;
    private readonly string name;

    /// <exception cref="BadInputException">It is damaged, or expands too far.</exception>
    public Archive(Stream file, string name)
    {
        this.name = name;
        zip = DataFiles.Guard(name, Format, () => new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true));

        // No entry gives more than the length that it declares.
        Expansion.Check(file.Length, DataFiles.Guard(name, Format, () => zip.Entries.Sum(entry => entry.Length)), name);
    }

    public bool IsWorkbook => Find("[Content_Types].xml") is not null || Find("xl/workbook.xml") is not null;

    /// <summary>An entry, whose checksum is verified once it is read to its end; null if there is none.</summary>
    public Stream? Open(string path) => Find(path) is { } entry ? Open(entry) : null;

    /// <summary>The one data file, what messages call it, and the warning for the files beside it.</summary>
    public (Stream Contents, string Name, Warning? Skipped) OpenDataFile()
    {
        if (Find("mimetype") is not null)
        {
            throw new BadInputException($"{name} is an OpenDocument file. Save the sheet as .xlsx or as CSV.");
        }

        ZipArchiveEntry[] files = [.. zip.Entries.Where(entry => entry.Length > 0 && !entry.FullName.Split('/', '\\').Any(part => part != "." && Companions.IsHidden(part)))];
        ZipArchiveEntry[] data = Array.FindAll(files, entry => !Companions.IsDocument(entry.Name));
        if (Array.FindAll(data, entry => TableExtensions.Contains(Path.GetExtension(entry.Name), StringComparer.OrdinalIgnoreCase)) is [_, ..] tables)
        {
            data = tables;
        }

        return data is [var only]
            ? (Open(only), $"{name}/{SafeText.Name(only.FullName)}", Companions.Skipped(name, [.. files.Except(data).Select(entry => entry.FullName)]))
            : throw new BadInputException(data.Length == 0
                ? $"{name} is a zip archive with no data file in it."
                : $"{name} holds several data files ({NameAdvice.List([.. data.Select(entry => entry.FullName)])}). Unpack it, and give one of them, or their folder if they are parts of one table.");
    }

    public void Dispose() => zip.Dispose();

    private ZipArchiveEntry? Find(string path) =>
        zip.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));

    private CheckedStream Open(ZipArchiveEntry entry) => entry.IsEncrypted
        ? throw new BadInputException($"{name} has a password. Unpack it first.")
        : new CheckedStream(DataFiles.Guard(name, Format, entry.Open), entry.Length, entry.Crc32, name);
}
