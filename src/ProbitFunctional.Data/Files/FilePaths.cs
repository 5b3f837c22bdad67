namespace ProbitFunctional.Data;

/// <summary>Finds the file that the system would. .NET drops "link/.." from a path, where Unix goes to the parent of the link's target.</summary>
internal static class FilePaths
{
    // Linux gives up at the same count.
    private const int MostLinks = 40;

    /// <summary>A path to the same file that .NET does not misread. Null if it goes through a folder that does not exist.</summary>
    public static string? Resolve(string path)
    {
        string[] steps = path.Split('/');
        int last = Array.LastIndexOf(steps, "..");
        if (OperatingSystem.IsWindows() || last < 0)
        {
            return path;
        }

        int links = 0;
        string? folder = Walk(path.StartsWith('/') ? "/" : Directory.GetCurrentDirectory(), steps[..(last + 1)], ref links);
        return folder is null ? null : Path.Join(folder, string.Join('/', steps[(last + 1)..]));
    }

    /// <summary>The full path of the file that a write would replace, with every link followed until <paramref name="stop"/> holds.</summary>
    /// <exception cref="IOException">The links form a loop, or lead through a folder that does not exist.</exception>
    public static string Target(string path, Func<string, bool> stop)
    {
        path = Full(path);
        for (int links = 0; links < MostLinks; links++)
        {
            if (stop(path) || new FileInfo(path).LinkTarget is not { } next)
            {
                return path;
            }

            path = Full(Path.Combine(Path.GetDirectoryName(path)!, next));
        }

        throw new IOException("Its links form a loop.");
    }

    /// <summary>The full path with no link in it; null if it leads through a folder that does not exist, or through a loop.</summary>
    public static string? Real(string path)
    {
        try
        {
            int links = 0;
            string target = Path.TrimEndingDirectorySeparator(Target(path, _ => false));
            return Directory.Exists(target) ? Walk("", target, ref links) : Walk("", Path.GetDirectoryName(target)!, ref links) is { } folder ? Path.Join(folder, Path.GetFileName(target)) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    private static string Full(string path) => Path.GetFullPath(Resolve(path) ?? throw new DirectoryNotFoundException("Its folder does not exist."));

    private static string? Walk(string folder, string path, ref int links) => Path.GetPathRoot(path) is { Length: > 0 } root
        ? Walk(root, path[root.Length..].Split(Path.DirectorySeparatorChar), ref links)
        : Walk(folder, path.Split(Path.DirectorySeparatorChar), ref links);

    // The folder, with no link in its path, that the steps lead to; null if there is none.
    private static string? Walk(string? folder, string[] steps, ref int links)
    {
        foreach (string step in steps)
        {
            if (folder is null || step is "" or ".")
            {
                continue;
            }

            string next = step == ".." ? Path.GetDirectoryName(folder) ?? folder : Path.Join(folder, step);
            folder = !Directory.Exists(next) ? null
                : new FileInfo(next).LinkTarget is not { } target ? next
                : ++links > MostLinks ? null
                : Walk(folder, target, ref links);
        }

        return folder;
    }
}
