using System.Text.RegularExpressions;

namespace ProbitFunctional.Cli.Usage;

/// <summary>Values between commas. One that holds a comma is written in double quotes.</summary>
internal static partial class CommaList
{
    public const string Advice = "Put a level that has a comma in double quotes";

    /// <summary>Null if a value is left out.</summary>
    public static string[]? TryParse(string text) =>
        Pattern().Match(text) is { Success: true } match ? [.. match.Groups["value"].Captures.Select(value => value.Value.Trim())] : null;

    [GeneratedRegex("""^(?:(?:^|(?!^),)(?>\s*"(?<value>[^"]*)"\s*|(?<value>[^,]+)))+$""")]
    private static partial Regex Pattern();
}
