using System.CommandLine;
using System.CommandLine.Help;

namespace ProbitFunctional.Cli.Usage;

/// <summary>The text of --help and --version.</summary>
internal static class Help
{
    private const string ExitCodes = """
        Exit codes:
          0  A result that can be trusted.
          1  An unexpected failure.
          2  Bad input or usage.
          3  Not converged, or separated. The result is still printed, marked so.
        """;

    public static bool IsAskedFor(ParseResult parsed) =>
        parsed.Action is HelpAction || (parsed.Errors.Count == 0 && parsed.CommandResult.Command is not Subcommand);

    public static string Text(ParseResult parsed)
    {
        using var text = new StringWriter();
        parsed.Invoke(new InvocationConfiguration { Output = text, EnableDefaultExceptionHandler = false });
        if (parsed.Action is HelpAction)
        {
            Command command = parsed.CommandResult.Command;
            IEnumerable<string> examples = command is Subcommand chosen
                ? chosen.Examples
                : command.Subcommands.Cast<Subcommand>().Select(each => each.Examples[0]).Append("probit fit --help");
            return $"{text.ToString().TrimEnd()}\n\nExamples:\n  {string.Join("\n  ", examples)}\n\n{ExitCodes}";
        }

        return text.ToString().TrimEnd();
    }
}
