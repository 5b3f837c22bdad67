using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed;

/// <summary>The files of a table, as one worker found them.</summary>
/// <param name="Name">What messages call the table.</param>
/// <param name="IsFolder">False if it is one file, and so one part.</param>
/// <param name="Parts">The parts in order, each with its path as any worker finds it.</param>
/// <param name="Lengths">Their bytes.</param>
/// <param name="Skipped">The documents beside them.</param>
internal sealed record Listing(string Name, bool IsFolder, Part[] Parts, long[] Lengths, string[] Skipped)
{
    /// <summary>What messages call a part.</summary>
    public string NameOf(int part) => IsFolder ? $"{Name}/{SafeText.Terminal(Parts[part].Name)}" : Name;
}

/// <summary>Lists a folder, or finds a file.</summary>
internal sealed record ListParts(string Given) : Query<Root, Listing>
{
    public override Listing Of(Root piece)
    {
        string path = piece.Locate(Given);
        if (!Directory.Exists(path))
        {
            string name = Path.GetFileName(Given);
            return FileIdentity.Of(path) is { IsRegular: false }
                ? throw new BadInputException($"\"{SafeText.Terminal(Given)}\" is a pipe or a device, which workers cannot read again. Give a folder of parts, or a file.")
                : new(SafeText.Terminal(name), false, [new(Given, name, [])], [LengthOf(piece, Given)], []);
        }

        string Shown(string full) => Path.Join(Given, Path.GetRelativePath(path, full));
        (List<Part> found, List<string> skipped) = Folders.List(path, entry => _ = entry.LinkTarget is null ? null : piece.Locate(entry.FullName, Shown(entry.FullName)));
        Part[] parts = [.. found.Select(part => part with { Path = Path.Join(Given, part.Name) })];
        return new(SafeText.Terminal(new DirectoryInfo(path).Name), true, parts, Array.ConvertAll(parts, part => LengthOf(piece, part.Path)), [.. skipped]);
    }

    private static long LengthOf(Root root, string path)
    {
        using FileStream file = root.Open(path, path);
        return file.Length;
    }
}
