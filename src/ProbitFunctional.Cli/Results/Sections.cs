namespace ProbitFunctional.Cli.Results;

/// <summary>The tables that the command adds to the library's summary of a result.</summary>
internal static class Sections
{
    /// <summary>Puts the sections before the summary's last line, which is the verdict.</summary>
    public static string Join(string summary, string verdict, string[] sections) =>
        sections.Length == 0 ? summary : string.Join("\n\n", [summary[..^verdict.Length].TrimEnd(), .. sections, verdict]);
}
