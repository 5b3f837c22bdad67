using ProbitFunctional.Cli.Streams;

namespace ProbitFunctional.Cli.Results;

/// <summary>Whether a result can be trusted, and what its reader should know.</summary>
internal sealed record ResultStatus(Status Status, string Message, IReadOnlyList<Warning> Warnings)
{
    public ExitCode ExitCode => Status == Status.Converged ? ExitCode.Trusted : ExitCode.Untrusted;

    /// <summary>Prints the result so that the verdict comes first if it is bad. Then gives the warnings.</summary>
    public void Print(Terminal terminal, IOutput output, bool asJson)
    {
        if (asJson)
        {
            JsonResult.Print(terminal.Output, json =>
            {
                json.Add(Status);
                json.Add("message", Message);
                json.Add(Warnings);
                output.AddTo(json);
            });
        }
        else
        {
            string mark = Status == Status.Separated ? "SEPARATED" : "NOT CONVERGED";
            terminal.Print(Status == Status.Converged ? output.Table() : $"{mark}: do not rely on these numbers.\n\n{output.Table()}");
        }

        foreach (Warning warning in Warnings)
        {
            terminal.Warn(warning);
        }

        if (Status != Status.Converged && (asJson || !terminal.IsOneScreen))
        {
            terminal.Say(Message);
        }
    }
}
