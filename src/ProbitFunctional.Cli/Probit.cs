using System.CommandLine;
using System.CommandLine.Help;
using ProbitFunctional.Cli.Clusters;
using ProbitFunctional.Cli.Fitting;
using ProbitFunctional.Cli.Predicting;
using ProbitFunctional.Cli.Sampling;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;

namespace ProbitFunctional.Cli;

/// <summary>The whole command, from its arguments to its exit code. Every failure ends here, as a message.</summary>
internal static class Probit
{
    public static ExitCode Run(IReadOnlyList<string> arguments, Terminal terminal)
    {
        try
        {
            return Setting.WithWords(SettingWords.All, () => Dispatch(arguments, terminal));
        }
        catch (Exception error)
        {
            (ExitCode code, string message) = Explain(error);
            terminal.Say($"Error: {message}");
            return code;
        }
    }

    private static ExitCode Dispatch(IReadOnlyList<string> arguments, Terminal terminal)
    {
        // A RootCommand would take its name from the assembly.
        var root = new Command("probit", "Probit regression and its relatives, by maximum likelihood or as a Bayesian posterior.")
        {
            new FitCommand(),
            new SampleCommand(),
            new PredictCommand(),
            new EvaluateCommand(),
            new WorkerCommand(),
            new HelpOption(),
            new VersionOption(),
        };

        // A column's name or a formula may start with @, which would otherwise name a file of arguments.
        ParseResult parsed = root.Parse([.. arguments.Select(terminal.Passwords.Hide)], new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        if (Help.IsAskedFor(parsed))
        {
            terminal.Print(Help.Text(parsed));
            return ExitCode.Trusted;
        }

        return UsageErrors.Check(parsed).Run(parsed, terminal);
    }

    private static (ExitCode, string) Explain(Exception error) => error switch
    {
        BadInputException => (ExitCode.BadInput, error.Message),
        OperationCanceledException => (ExitCode.Untrusted, "Interrupted before the result was complete."),
        OutOfMemoryException => (
            ExitCode.Failure,
            $"Out of memory: the runtime allows {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MiB. Use fewer coefficients or draws, or allow more (DOTNET_GCHeapHardLimit, or the container's limit)."),
        AggregateException or TypeInitializationException when error.InnerException is { } cause => Explain(cause),
        IOException or UnauthorizedAccessException => (ExitCode.Failure, error.Message),
        _ => (ExitCode.Failure, $"An unexpected failure ({error.GetType().Name}): {error.Message} Please report it, with the command line."),
    };
}
