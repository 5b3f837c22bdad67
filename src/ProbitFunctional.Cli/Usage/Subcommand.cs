using System.CommandLine;
using ProbitFunctional.Cli.Streams;

namespace ProbitFunctional.Cli.Usage;

/// <summary>One of the things that probit does.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>Command lines for the help, the simplest first.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>Checks every option before it reads any data, and then does the work.</summary>
    public abstract ExitCode Run(ParseResult parsed, Terminal terminal);

    protected void Add(IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            Options.Add(option);
        }
    }
}
