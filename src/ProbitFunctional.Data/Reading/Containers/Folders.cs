using System.Globalization;
using System.Text.RegularExpressions;

namespace ProbitFunctional.Data;

/// <summary>One file of a folder, with the key=value names of the folders that lead to it.</summary>
internal sealed record Part(string Path, string Name, (string Key, string Value)[] Keys);

/// <summary>Finds the parts of a table in a folder, as Spark, Hive, DuckDB and Arrow write them.</summary>
internal static partial class Folders
{
    private const int MostParts = 10_000;
    private const int MostEntries = 50_000;
    private const int MostDepth = 16;

    public static Table Read(string folder, ReadContext context)
    {
        string name = SafeText.Terminal(new DirectoryInfo(folder).Name);
        (List<Part> parts, List<string> skipped) = List(folder, null, context.Options.CancellationToken);
        var joined = new JoinedParts(name, context);
        ReadContext each = context with { IsPart = true, Options = context.Options with { Progress = null } };
        List<Table> tables = [];
        long rows = 0;
        foreach ((int index, Part part) in parts.Index())
        {
            using FileStream stream = FileFormats.Open(part.Path);
            Table table = DataFiles.Read(stream, $"{name}/{SafeText.Terminal(part.Name)}", each);
            joined.Add(part, TableOutline.Of(table));
            tables.Add(table);
            context.Options.Progress?.Report(new ReadProgress(rows += table.RowCount, (index + 1.0) / parts.Count));
        }

        return joined.Settle().Join(tables.Index()).Warn(Companions.Skipped(name, skipped));
    }

    /// <summary>The data files, with part-2 before part-10, and the names of the documents beside them.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="check">May refuse an entry, before anything is asked of it.</param>
    /// <param name="cancellation">Ends the listing.</param>
    /// <exception cref="BadInputException">The folder cannot be listed, or is past a limit.</exception>
    public static (List<Part> Parts, List<string> Skipped) List(string folder, Action<FileSystemInfo>? check = null, CancellationToken cancellation = default)
    {
        var root = new DirectoryInfo(folder);
        string name = SafeText.Terminal(root.Name);
        (List<Part> parts, List<string> skipped) = ([], []);
        var waiting = new Queue<(DirectoryInfo Folder, string[] Steps)>([(root, [])]);
        int entries = 0;
        while (waiting.TryDequeue(out (DirectoryInfo Folder, string[] Steps) next))
        {
            foreach (FileSystemInfo entry in Entries(next.Folder, name))
            {
                cancellation.ThrowIfCancellationRequested();
                string[] steps = [.. next.Steps, entry.Name];
                if (++entries > MostEntries || parts.Count > MostParts || steps.Length > MostDepth)
                {
                    throw TooLarge(name);
                }

                // These keep the files of earlier versions beside the current ones.
                if (entry.Name is "_delta_log" or ".hoodie" || entry.Name.EndsWith(".metadata.json", StringComparison.Ordinal))
                {
                    throw new BadInputException($"{name} is a Delta, Hudi or Iceberg table, whose files may hold rows that were deleted. Export its current rows.");
                }

                if (Companions.IsHidden(entry.Name))
                {
                    continue;
                }

                check?.Invoke(entry);
                if (entry is DirectoryInfo inner)
                {
                    waiting.Enqueue((inner, steps));
                }
                else if (Companions.IsDocument(entry.Name) || FileIdentity.Of(entry.FullName) is { IsRegular: false })
                {
                    skipped.Add(string.Join('/', steps));
                }
                else
                {
                    parts.Add(new(entry.FullName, string.Join('/', steps), [.. next.Steps.Where(step => step.IndexOf('=') > 0).Select(KeyOf)]));
                }
            }
        }

        return parts.Count > MostParts ? throw TooLarge(name)
            : ([.. parts.OrderBy(part => Digits().Replace(part.Name, run => run.Value.PadLeft(20, '0')), StringComparer.Ordinal).ThenBy(part => part.Name, StringComparer.Ordinal)],
                [.. skipped.Order(StringComparer.Ordinal)]);
    }

    private static FileSystemInfo[] Entries(DirectoryInfo folder, string name)
    {
        try
        {
            return [.. folder.EnumerateFileSystemInfos().Take(MostEntries + 1)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{name}: the folder {SafeText.Quote(folder.Name)} cannot be listed. {OutputFile.Reason(error)}", error);
        }
    }

    private static (string Key, string Value) KeyOf(string step)
    {
        string[] halves = Array.ConvertAll(step.Split('=', 2), Uri.UnescapeDataString);
        return (Header.Clean(halves[0]), halves[1].Trim());
    }

    private static BadInputException TooLarge(string name) => new(string.Create(
        CultureInfo.InvariantCulture,
        $"{name} is a folder past the limits of {MostParts:N0} parts, {MostEntries:N0} entries and {MostDepth} levels. Check the path, or join the parts into fewer files."));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
