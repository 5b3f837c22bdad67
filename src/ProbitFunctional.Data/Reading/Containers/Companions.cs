namespace ProbitFunctional.Data;

/// <summary>Tells, by its name, a file that only accompanies the data in a folder or an archive.</summary>
internal static class Companions
{
    private static readonly string[] Stems = ["readme", "license", "licence", "notice", "changelog", "codebook", "manifest", "citation"];
    private static readonly string[] Extensions =
        [".md", ".pdf", ".doc", ".docx", ".rtf", ".htm", ".html", ".xml", ".json", ".yaml", ".yml", ".png", ".jpg", ".crc", ".md5", ".sha256", ".log", ".names", ".r", ".py", ".do", ".sas", ".sps"];

    /// <summary>Whether it is a system's or a writer's own, such as .DS_Store, __MACOSX, _SUCCESS or Excel's ~$ lock.</summary>
    public static bool IsHidden(string name) =>
        (name is ['.' or '_', ..] or ['~', '$', ..] && !(name[0] == '_' && name.Contains('='))) || name is "Thumbs.db" or "desktop.ini";

    public static bool IsDocument(string name) =>
        Extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
        || Stems.Contains(Path.GetFileNameWithoutExtension(name), StringComparer.OrdinalIgnoreCase);

    public static Warning? Skipped(string container, IReadOnlyList<string> names) => names.Count == 0 ? null : Warning.Create(
        "skipped-files", $"{container} also holds {NameAdvice.List(names)}, which {(names.Count == 1 ? "was" : "were")} not read.");
}
