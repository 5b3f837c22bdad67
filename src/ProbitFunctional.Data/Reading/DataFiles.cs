using System.Diagnostics.CodeAnalysis;

namespace ProbitFunctional.Data;

/// <summary>Reads a format that needs a package of its own. Table.Read finds the package by name.</summary>
internal interface IFileFormat
{
    /// <param name="file">The whole file, which can seek. It is left open.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="context">The options and the store.</param>
    Table Read(Stream file, string name, ReadContext context);
}

/// <summary>From a path or a stream to a table, whatever the format and the compression.</summary>
internal static class DataFiles
{
    public static Table Read(string path, ReadContext context)
    {
        if (FilePaths.Resolve(path) is { } folder && Directory.Exists(folder))
        {
            return Folders.Read(folder, context);
        }

        using FileStream stream = FileFormats.Open(path);
        return Read(stream, SafeText.Terminal(Path.GetFileName(path)), context);
    }

    public static Table Read(Stream stream, string name, ReadContext context) => Read(stream, name, context, isUnpacked: false);

    /// <summary>Runs a step of another library's reader, which may throw anything at a damaged file.</summary>
    public static T Guard<T>(string name, string format, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is not (BadInputException or OperationCanceledException or DllNotFoundException))
        {
            throw new BadInputException($"{name} could not be read as {format} ({SafeText.Terminal(error.Message.TrimEnd('.'))}). Save it again, or as CSV.", error);
        }
    }

    private static Table Read(Stream stream, string name, ReadContext context, bool isUnpacked)
    {
        bool isWhole = stream.CanSeek && stream.Position == 0;
        var source = new PeekStream(stream, context.Options.CancellationToken);
        FileFormat format = FileFormats.Of(source.Head);
        if (format is FileFormat.Text or FileFormat.Parquet && context.Options.Sheet is not null)
        {
            throw new BadInputException($"{name} is not an Excel workbook, so it has no sheets. Leave out {Setting.Name("ReadOptions.Sheet")}.");
        }

        if (format == FileFormat.Text)
        {
            return DelimitedText.Read(source, name, context);
        }

        if (format == FileFormat.Gzip)
        {
            using GunzipStream gunzip = isUnpacked ? throw PackedTwice(name) : new GunzipStream(source, name);
            return Read(gunzip, name, context, isUnpacked: true);
        }

        // The other formats keep their index at the end.
        using Stream? copy = isWhole ? null : CopyToDisk(source);
        Stream file = copy ?? stream;
        file.Position = 0;
        if (format == FileFormat.Zip)
        {
            using var archive = new Archive(file, name);
            if (!archive.IsWorkbook)
            {
                (Stream entry, string entryName, Warning? skipped) = isUnpacked ? throw PackedTwice(name) : archive.OpenDataFile();
                using (entry)
                {
                    return Read(entry, entryName, context, isUnpacked: true).Warn(skipped);
                }
            }
        }

        file.Position = 0;
        return (format == FileFormat.Parquet
            ? Package(Type.GetType("ProbitFunctional.Parquet.ParquetFormat, ProbitFunctional.Parquet"), $"{name} is a Parquet file", "ProbitFunctional.Parquet")
            : Package(Type.GetType("ProbitFunctional.Excel.WorkbookFormat, ProbitFunctional.Excel"), $"{name} is a workbook", "ProbitFunctional.Excel"))
            .Read(file, name, context);
    }

    private static IFileFormat Package([DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] Type? format, string found, string package) => format is null
        ? throw new BadInputException($"{found}. To read it, add the package {package} to the program, or save the data as CSV.")
        : (IFileFormat)Activator.CreateInstance(format)!;

    private static BadInputException PackedTwice(string name) => new($"{name} is compressed twice. Decompress it first.");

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
