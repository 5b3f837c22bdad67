using System.CommandLine;

namespace ProbitFunctional.Cli.Usage;

/// <summary>An option with one value that may be given many times.</summary>
internal sealed class RepeatedOption : Option<string[]>
{
    public RepeatedOption(string name, string placeholder, string description)
        : base(name)
    {
        HelpName = placeholder;
        Description = description;
    }

    /// <summary>The values as they were typed, or null if the option is absent.</summary>
    public string[]? Texts(ParseResult parsed) =>
        parsed.GetResult(this) is { Implicit: false } result ? [.. result.Tokens.Select(token => token.Value)] : null;
}
