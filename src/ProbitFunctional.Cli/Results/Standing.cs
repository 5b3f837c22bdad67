using ProbitFunctional.Cli.Streams;

namespace ProbitFunctional.Cli.Results;

/// <summary>Whether a result can be trusted, and what its reader should know.</summary>
internal sealed record Standing(Status Status, string Message, IReadOnlyList<Warning> Warnings)
{
    public ExitCode ExitCode => Status == Status.Converged ? ExitCode.Trusted : ExitCode.Untrusted;

    /// <summary>Prints a table, which holds the message, under a mark if it cannot be trusted. Then gives the warnings.</summary>
    public void Print(Terminal terminal, string table)
    {
        terminal.Print(Status switch
        {
            Status.Converged => table,
            Status.Separated => $"SEPARATED: do not rely on these numbers.\n\n{table}",
            _ => $"NOT CONVERGED: do not rely on these numbers.\n\n{table}",
        });
        Tell(terminal, repeatsMessage: !terminal.IsOneScreen);
    }

    /// <summary>Prints JSON that starts with the verdict. Then gives the warnings.</summary>
    public void Print(Terminal terminal, Action<JsonResult> fields)
    {
        JsonResult.Print(terminal.Output, json =>
        {
            json.Add(Status);
            json.Add("message", Message);
            json.Add(Warnings);
            fields(json);
        });
        Tell(terminal, repeatsMessage: true);
    }

    private void Tell(Terminal terminal, bool repeatsMessage)
    {
        foreach (Warning warning in Warnings)
        {
            terminal.Warn(warning);
        }

        if (repeatsMessage && Status != Status.Converged)
        {
            terminal.Say(Message);
        }
    }
}
