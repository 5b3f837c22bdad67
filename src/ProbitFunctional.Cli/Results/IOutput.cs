namespace ProbitFunctional.Cli.Results;

/// <summary>A result in the two forms that the command prints.</summary>
internal interface IOutput
{
    /// <summary>The text for a reader. Its last line is the verdict.</summary>
    string Table();

    /// <summary>Adds the fields that follow the status, the message and the warnings.</summary>
    void AddTo(JsonResult json);
}
