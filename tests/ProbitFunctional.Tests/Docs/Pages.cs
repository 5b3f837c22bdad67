using System.Text.RegularExpressions;

namespace ProbitFunctional.Tests.Docs;

/// <summary>The README, the pages directly under docs, and the packages' readmes.</summary>
internal static class Pages
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static IEnumerable<string> Readmes =>
        Directory.EnumerateDirectories(Path.Combine(Root, "src")).SelectMany(project => Directory.EnumerateFiles(project, "README.md"));

    public static IEnumerable<string> All => Directory.EnumerateFiles(Root, "*.md")
        .Concat(Directory.EnumerateFiles(Path.Combine(Root, "docs"), "*.md"))
        .Concat(Readmes)
        .Select(path => Path.GetRelativePath(Root, path))
        .Order(StringComparer.Ordinal);

    /// <summary>The page's blocks in a language, but for those marked as a fragment.</summary>
    public static string[] Blocks(string page, string language) =>
    [
        .. Regex.Matches(File.ReadAllText(Path.Combine(Root, page)), $"^```{language}\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
            .Select(match => match.Groups[1].Value),
    ];

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "ProbitFunctional.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
