using System.Text.RegularExpressions;

namespace ProbitFunctional.Tests.Docs;

/// <summary>The README and the pages directly under docs.</summary>
internal static class Pages
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static IEnumerable<string> All => Directory.EnumerateFiles(Root, "*.md")
        .Concat(Directory.EnumerateFiles(Path.Combine(Root, "docs"), "*.md"))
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
