using System.CommandLine;
using ProbitFunctional.Cli.Models;
using ProbitFunctional.Cli.Results;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;

namespace ProbitFunctional.Cli.Predicting;

/// <summary>probit evaluate.</summary>
internal sealed class EvaluateCommand : Subcommand
{
    private readonly Argument<string> model = new("MODEL") { Description = "A file that --save wrote." };
    private readonly DataArguments data = new();
    private readonly ValueOption weights = new("--weights", "COLUMN", "The rows' weights. Default: the column that the model was fitted with.");
    private readonly ValueOption trials = new("--trials", "COLUMN", "The rows' binomial trials. Default: the column that the model was fitted with.");
    private readonly Flag json = new("--json", "Print JSON instead of a table.");

    public EvaluateCommand()
        : base("evaluate", "Score a saved fit or posterior on rows with known outcomes: log loss, AUC and the Brier score.")
    {
        Add(model);
        Add(data.Data);
        Add([weights, trials, json, .. data.Options]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "probit evaluate vote.json later-voters.csv",
        "probit evaluate vote.json later-voters.csv --json",
    ];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        DataSource source = data.Read(parsed);
        var options = new EvaluateOptions { Weights = weights.Text(parsed), Trials = trials.Text(parsed), CancellationToken = terminal.Interrupt };
        Predictor predictor = terminal.UnlessInterrupted(() => Predictor.Load(parsed.GetRequiredValue(model)));
        Scores scores = source.Load(predictor.ColumnsToEvaluate(options), terminal, table => predictor.Evaluate(table, options));
        if (json.IsGiven(parsed))
        {
            JsonResult.Print(terminal.Output, result => AddFields(result, predictor, scores));
        }
        else
        {
            terminal.Print(scores.Summary);
        }

        foreach (Warning warning in scores.Warnings)
        {
            terminal.Warn(warning);
        }

        return predictor.Status == Status.Converged ? ExitCode.Trusted : ExitCode.Untrusted;
    }

    private static void AddFields(JsonResult json, Predictor predictor, Scores scores)
    {
        json.Add(predictor.Status);
        json.Add(scores.Warnings);
        json.Add(predictor.Kernel, predictor.Formula, predictor.SuccessLevel);
        json.Add("observations", scores.Observations);
        json.Add("droppedRows", scores.DroppedRows);
        json.Add("logLoss", scores.LogLoss);
        if (scores.IsBinary)
        {
            json.Add(("trials", scores.Trials), ("auc", scores.Auc), ("brier", scores.Brier));
        }
        else if (!double.IsNaN(scores.RootMeanSquaredError))
        {
            json.Add("rootMeanSquaredError", scores.RootMeanSquaredError);
        }
    }
}
