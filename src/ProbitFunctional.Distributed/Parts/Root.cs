using ProbitFunctional.Data;

namespace ProbitFunctional.Distributed;

/// <summary>The folder below which a worker may read, once links are followed.</summary>
internal sealed class Root
{
    private readonly string? folder;

    private Root(string? folder) => this.folder = folder;

    /// <summary>For a child of the coordinator, which may read what its parent may.</summary>
    public static Root Anywhere { get; } = new(null);

    /// <exception cref="BadInputException">It is no folder.</exception>
    public static Root At(string path) => FilePaths.Real(path) is { } real && Directory.Exists(real)
        ? new(Path.EndsInDirectorySeparator(real) ? real : real + Path.DirectorySeparatorChar)
        : throw new BadInputException($"The root \"{SafeText.Terminal(path)}\" is not a folder. Give the folder that holds the data.");

    /// <summary>The full path of something that is given from the root, or in full.</summary>
    /// <exception cref="BadInputException">It is not below the root. The message does not tell whether it exists elsewhere.</exception>
    public string Locate(string path, string? shown = null)
    {
        if (folder is null)
        {
            return FilePaths.Resolve(path) ?? path;
        }

        return FilePaths.Real(Path.Combine(folder, path)) is { } real && Holds(real) && Path.Exists(real) ? real : throw Outside(shown ?? path);
    }

    public FileStream Open(string path, string shown)
    {
        FileStream file = FileFormats.Open(Locate(path, shown));

        // A link may have been put in the path since it was followed. Linux tells which file was opened.
        if (folder is not null && OperatingSystem.IsLinux() && new FileInfo($"/proc/self/fd/{file.SafeFileHandle.DangerousGetHandle()}").LinkTarget is { } opened && !Holds(opened))
        {
            file.Dispose();
            throw Outside(shown);
        }

        return file;
    }

    private static BadInputException Outside(string path) => new(
        $"\"{SafeText.Terminal(path)}\" is not found below a worker's root, once links are followed. Give the path from the root, and let every worker have the same files there.");

    private bool Holds(string real) => (real + Path.DirectorySeparatorChar).StartsWith(folder!, StringComparison.Ordinal);
}
