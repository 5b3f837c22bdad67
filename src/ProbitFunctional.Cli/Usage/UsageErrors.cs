using System.CommandLine;
using System.CommandLine.Parsing;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Usage;

/// <summary>Names the one fault of a command line that most likely caused the parser's errors.</summary>
internal static class UsageErrors
{
    /// <summary>The subcommand to run.</summary>
    /// <exception cref="BadInputException">The command line does not parse.</exception>
    public static Subcommand Check(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command is not Subcommand chosen)
        {
            string[] names = [.. command.Subcommands.Select(each => each.Name)];
            throw new BadInputException(parsed.UnmatchedTokens is [var word, ..] && !IsOptionLike(word)
                ? $"probit has no command {SafeText.Quote(word)}. {NameAdvice.For(word, names)} See probit --help."
                : $"Start with a command: {string.Join(", ", names)}. See probit --help.");
        }

        string? fault = UnknownOption(parsed, chosen) ?? SwallowedOption(parsed) ?? ExtraWord(parsed) ?? MissingArgument(parsed, chosen)
            ?? (parsed.Errors is [var first, ..] ? SafeText.Terminal(first.Message) : null);
        return fault is null ? chosen : throw new BadInputException($"{fault} See probit {chosen.Name} --help.");
    }

    private static bool IsOptionLike(string word) => word is ['-', '-', >= 'A' and <= 'z', ..];

    // The parser takes an unknown option for DATA if that is still open.
    private static string? UnknownOption(ParseResult parsed, Command command)
    {
        IEnumerable<Token> positional = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens);
        if (positional.Select(token => token.Value).Concat(parsed.UnmatchedTokens).FirstOrDefault(IsOptionLike) is not { } word)
        {
            return null;
        }

        string name = word.Split('=')[0];
        if (name == "--workers")
        {
            return $"probit {command.Name} does not run on workers. --workers is for probit fit and probit sample.";
        }

        string? nearest = Formulas.NearestName.Find(name, [.. command.Options.Select(option => option.Name)]);
        return $"probit {command.Name} has no option {SafeText.Name(name)}.{(nearest is null ? "" : $" Did you mean {nearest}?")}";
    }

    // The parser would read "--save --json" as a file named --json.
    private static string? SwallowedOption(ParseResult parsed) => parsed.CommandResult.Children
        .OfType<OptionResult>()
        .Where(result => result.Option.Arity.MinimumNumberOfValues > 0 && (result.Tokens.Count == 0 || result.Tokens.Any(token => IsOptionLike(token.Value))))
        .Select(result => $"{result.Option.Name} needs a value: {result.Option.Name} {result.Option.HelpName}.")
        .FirstOrDefault();

    private static string? ExtraWord(ParseResult parsed) => parsed.UnmatchedTokens is [var word, ..]
        ? $"{SafeText.Quote(word)} belongs to no option. Put quotes around a formula or a path that has spaces."
        : null;

    private static string? MissingArgument(ParseResult parsed, Command command) => command.Arguments
        .Where(argument => parsed.GetResult(argument) is not { Tokens.Count: > 0 })
        .Select(argument => $"{argument.Name} is missing. {argument.Description}")
        .FirstOrDefault();
}
