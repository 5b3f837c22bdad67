using ProbitFunctional.Cli.Streams;

namespace ProbitFunctional.Cli.Predicting;

/// <summary>Counts what is wrong with predictions as they pass, so that each fault is reported once.</summary>
internal sealed class PredictionTally(Predictor predictor, Table table)
{
    private readonly List<Warning> warnings = [.. predictor.Warnings, .. table.Warnings, .. Gap(table)];
    private long missing;

    /// <summary>The rows, for as long as anybody reads them.</summary>
    public IEnumerable<Prediction> Count(IEnumerable<Prediction> rows, Terminal terminal)
    {
        foreach (Prediction row in rows)
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
            if (terminal.Output.IsClosed)
            {
                missing = 0;
                yield break;
            }

            if (row.Warning is { } warning)
            {
                Note(warning);
            }

            if (row is { Mean: double.NaN, Probabilities: null } && row.Warning?.Code is not ("not-estimable" or "outside-range"))
            {
                missing++;
            }

            yield return row;
        }
    }

    public Warning[] Warnings() => missing == 0 ? [.. warnings] :
    [
        .. warnings,
        Warning.Create("missing-values", $"{Text.whole(missing)} {(missing == 1 ? "row lacks a value that the model uses, so it has" : "rows lack a value that the model uses, so they have")} no prediction."),
    ];

    // Predictions are often pasted beside their rows.
    private static Warning[] Gap(Table table) => table.FirstGap is { } place
        ? [Warning.Create("blank-rows", $"{place} is blank, and blank rows get no prediction, so the later ones move up. To keep a row's place, write NA in it.")]
        : [];

    private void Note(Warning warning)
    {
        if (!warnings.Exists(known => known.Code == warning.Code))
        {
            warnings.Add(warning);
        }
    }
}
