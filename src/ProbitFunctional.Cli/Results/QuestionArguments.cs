using System.CommandLine;
using ProbitFunctional.Cli.Usage;
using ProbitFunctional.Data;
using ProbitFunctional.Formulas;

namespace ProbitFunctional.Cli.Results;

/// <summary>The options that ask for margins and doses.</summary>
internal sealed class QuestionArguments
{
    private readonly RepeatedOption at = new("--at", "COLUMN=V1,V2,...", "Add the mean response at these values, averaged over the rows; once for each column.");
    private readonly ValueOption doses = new("--doses", "P1,P2,...", "Add the doses that give these probabilities, such as 0.5 for the ED50, for each group.");

    public Option[] Options => [at, doses];

    /// <summary>Checks the options at once, and gives what checks them against the model.</summary>
    public Func<Model, Questions> Read(ParseResult parsed)
    {
        At[] values = [.. (at.Texts(parsed) ?? []).Select(Values)];
        double[]? probabilities = doses.Numbers(parsed, value => value is > 0 and < 1, "probabilities between 0 and 1, such as 0.5,0.9");
        return model => new(model, values, probabilities);
    }

    private static At Values(string text) =>
        text.Split('=', 2) is [{ Length: > 0 } column, var list] && CommaList.TryParse(list) is { } values
            ? new(column.Trim(), [.. values])
            : throw new BadInputException(
                $"--at is {SafeText.Quote(text)}, but it must be COLUMN=V1,V2,..., as in --at age=30,60. {CommaList.Advice}.");
}
