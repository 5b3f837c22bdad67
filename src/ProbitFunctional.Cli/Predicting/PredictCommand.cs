using System.CommandLine;
using ProbitFunctional.Cli.Models;
using ProbitFunctional.Cli.Results;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Predicting;

/// <summary>probit predict.</summary>
internal sealed class PredictCommand : Subcommand
{
    private readonly Argument<string> model = new("MODEL") { Description = "A file that --save wrote." };
    private readonly DataArguments data = new();
    private readonly Flag json = new("--json", "Print JSON instead of CSV.");

    public PredictCommand()
        : base("predict", "Print each row's predicted mean and its interval, or each level's probability, from a saved fit or posterior.")
    {
        Add(model);
        Add(data.Data);
        Add([json, .. data.Options]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "probit predict vote.json voters.csv > predictions.csv",
        "probit predict vote.json - --json < voters.csv",
    ];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        DataSource source = data.Read(parsed);
        Predictor predictor = terminal.UnlessInterrupted(() => Predictor.Load(parsed.GetRequiredValue(model)));
        (PredictionTally tally, IEnumerable<Prediction> predictions) =
            source.Load(predictor.Columns, terminal, table => Start(predictor, predictor.Read(table)));
        IEnumerable<Prediction> rows = tally.Count(predictions, terminal);
        if (json.IsGiven(parsed))
        {
            JsonResult.Print(terminal.Output, result => AddFields(result, predictor, rows, tally));
        }
        else
        {
            NumberRows.Write(terminal.Output.Write, predictor.Levels.IsEmpty ? "mean,lower,upper" : string.Join(',', predictor.Levels.Select(SafeText.CsvCell)), csv =>
            {
                foreach (Prediction row in rows)
                {
                    csv.Add(predictor.Levels.IsEmpty ? [row.Mean, row.Lower, row.Upper] : Probabilities(predictor, row));
                }
            });
        }

        foreach (Warning warning in tally.Warnings())
        {
            terminal.Warn(warning);
        }

        return predictor.Status == Status.Converged ? ExitCode.Trusted : ExitCode.Untrusted;
    }

    private static (PredictionTally, IEnumerable<Prediction>) Start(Predictor predictor, Table table) => (new(predictor, table), predictor.Predict(table));

    private static double[] Probabilities(Predictor predictor, Prediction row) => [.. predictor.Levels.Select(level => row.Probabilities?[level] ?? double.NaN)];

    // The warnings come last, since the rows are not known before they are written.
    private static void AddFields(JsonResult json, Predictor predictor, IEnumerable<Prediction> rows, PredictionTally tally)
    {
        json.Add(predictor.Status);
        json.Add(predictor.Kernel, predictor.Formula, predictor.SuccessLevel);
        json.Add("level", predictor.Level);
        json.Add("predictions", rows, row =>
        {
            if (predictor.Levels.IsEmpty)
            {
                json.Add(("mean", row.Mean), ("lower", row.Lower), ("upper", row.Upper));
            }
            else
            {
                json.Add("probabilities", predictor.Levels, Probabilities(predictor, row));
            }
        });
        json.Add(tally.Warnings());
    }
}
