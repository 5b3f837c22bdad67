using System.CommandLine;
using ProbitFunctional.Cli.Usage;

namespace ProbitFunctional.Cli.Results;

/// <summary>The options that say what to show and keep of a fit or a posterior.</summary>
internal sealed class ResultArguments
{
    private readonly ValueOption level = new("--level", "P", "The level of the intervals. Default: 0.95.");

    public Flag Effects { get; } = new("--effects", "Add each variable's average marginal effect.");

    public QuestionArguments Questions { get; } = new();

    public ValueOption Save { get; } = new("--save", "FILE", "Save the result for probit predict.");

    public Flag Json { get; } = new("--json", "Print JSON instead of a table.");

    public Option[] Options => [level, Effects, .. Questions.Options, Save, Json];

    public double Level(ParseResult parsed) => level.Number(parsed, value => value is > 0 and < 1, "between 0 and 1, such as 0.9") ?? 0.95;
}
