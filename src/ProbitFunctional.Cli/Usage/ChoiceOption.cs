using System.CommandLine;

namespace ProbitFunctional.Cli.Usage;

/// <summary>An option whose value is one of a few words, in any letter case. The first is the default.</summary>
internal sealed class ChoiceOption(string name, string description, params string[] words)
    : ValueOption(name, "NAME", $"{description}: {Listed(words)}. Default: {words[0]}.")
{
    /// <summary>The place of the chosen word in the list.</summary>
    public int Index(ParseResult parsed) => Text(parsed) is not { } text
        ? 0
        : Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? index
            : throw Refusal(parsed);

    public BadInputException Refusal(ParseResult parsed) => Refusal(parsed, Listed(words));

    private static string Listed(string[] words) => $"{string.Join(", ", words[..^1])} or {words[^1]}";
}
