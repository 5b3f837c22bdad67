using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Rows with known outcomes, read as a saved model reads its response, to score its predictions.</summary>
/// <param name="saved">The model.</param>
/// <param name="family">Its family.</param>
/// <param name="coding">Its columns.</param>
/// <param name="response">Its response.</param>
internal sealed class HeldOutRows(SavedModel saved, FamilyKernel family, Coding coding, Node response)
{
    /// <summary>The columns that scoring may read.</summary>
    public IEnumerable<string> Columns(EvaluateOptions options) => coding.Columns
        .Union(response.Names().Select(name => name.Text))
        .Union(new[] { options.Weights ?? saved.Formula?.Weights, options.Trials ?? saved.Formula?.Trials }.OfType<string>());

    public Scores Score(Table table, EvaluateOptions options, IEnumerable<Warning> ofModel)
    {
        List<Warning> warnings = [];
        string? Present(string? column, string role)
        {
            if (column is null || Header.Find(column, table.ColumnNames, table.IgnoresCase) is not null)
            {
                return column;
            }

            warnings.Add(Warning.Create("no-weights", $"The model was fitted with the {role} {SafeText.Quote(column)}, which these rows lack, so each row counts once."));
            return null;
        }

        var columns = new FormulaOptions { Weights = options.Weights ?? Present(saved.Formula?.Weights, "weights"), Trials = options.Trials ?? Present(saved.Formula?.Trials, "trials") };
        FormulaModel.Check(response, family, columns);
        string[] amounts = [.. new[] { columns.Weights, columns.Trials }.OfType<string>()];
        table = ColumnUses.ToScore(table, coding, response, KnownLevels() is not null, amounts);
        RowFilter filter = FormulaModel.Filter(response, [.. coding.Variables.Select(variable => variable.Node)], [.. coding.Offsets.Select(offset => offset.Node)], table, family, columns);
        (_, long kept, long dropped) = FormulaModel.Count(filter);
        var survey = new LevelSurvey(filter, false, new Dictionary<string, string>(), coding.Binder);
        Response outcomes = KnownLevels() is { } known ? new(response, family, known, saved.SuccessLevel, survey) : Numbers(columns, survey);
        ScoreSums sums = Sum(filter, new Dictionary<Variable, LevelReader>(NewRows.Readers(coding, table).Concat(survey.Readers)), outcomes, outcomes.IsProportion ? null : columns.Weights, options.CancellationToken);
        if (sums.Unpredicted == kept)
        {
            throw new BadInputException($"{table.Name}: the model has a prediction for no row, so there is nothing to score. Predict them, to see why.");
        }

        Warning?[] ofRows =
        [
            dropped == 0 ? null : FormulaModel.DroppedRows(filter, dropped),
            sums.Unpredicted == 0 ? null : Warning.Create(
                "not-estimable", $"{FormulaLimits.Show(sums.Unpredicted)} of the rows have no prediction, since they depend on an aliased column or lie outside the mean's range. They are left out."),
            family.HasTrials && (sums.Ranked.TrueForAll(row => row.Successes == 0) || sums.Ranked.TrueForAll(row => row.Failures == 0))
                ? Warning.Create("no-auc", "Every row has the same outcome, so there is no AUC.")
                : null,
            double.IsFinite(sums.LogLoss) ? null : Warning.Create("no-log-loss", double.IsNaN(sums.LogLoss)
                ? $"A {family.Description} model gives no density, so there is no log loss."
                : "The model holds an outcome to be impossible, so the log loss is infinite."),
        ];
        return new(family, sums, dropped + sums.Unpredicted, [.. ofModel, .. table.Warnings, .. warnings, .. ofRows.OfType<Warning>()]);
    }

    /// <summary>The response's levels in the model's order. A file of the first release has only the success.</summary>
    private Category? KnownLevels()
    {
        string[] levels = saved.Levels ?? saved.Formula?.Response?.Levels ?? (saved.SuccessLevel is { } success ? [success] : []);
        LevelKind kind = saved.Formula?.Response is { } listed ? (LevelKind)SavedModels.LevelKinds.IndexOf(listed.Kind)
            : Array.Find([LevelKind.Number, LevelKind.Logical], guess => new Category(guess, levels).IsConsistent);
        return levels.Length == 0 ? null : new(kind, levels);
    }

    /// <summary>A model of 0 and 1 must not take the order of some new levels for its success.</summary>
    private Response Numbers(FormulaOptions columns, LevelSurvey survey)
    {
        Array.ForEach(Response.Parts(response), part => LevelSurvey.RequireNumbers(survey.Filter.Table, new(part, coding.Binder)));
        return new(response, family, columns, survey);
    }

    private ScoreSums Sum(RowFilter filter, IReadOnlyDictionary<Variable, LevelReader> readers, Response outcomes, string? weights, CancellationToken cancellation)
    {
        PredictiveScores scorer = new SavedParameters(saved, family, coding.Names.Length).Scorer();
        RowLayout layout = coding.Layout(outcomes.HasTrials ? RowExtras.Trials : RowExtras.None);
        Variable? frequency = weights is null ? null : Variable.OfColumn(weights);
        var parts = new ScoreSums[filter.Table.ChunkRows.Count];
        Workers.Run(parts.Length, Environment.ProcessorCount, chunk =>
        {
            double[] values = new double[layout.TileLength], frequencies = [.. Enumerable.Repeat(1.0, Tile.Capacity)];
            parts[chunk] = new();
            foreach (Frame frame in new ChunkReader(filter, readers, chunk).Frames())
            {
                cancellation.ThrowIfCancellationRequested();
                Tile tile = TermEncoder.FillAlone(coding, frame, layout, values);
                outcomes.Fill(frame, tile.Response, tile.Trials);
                if (frequency is not null)
                {
                    FormulaRows.FillWeights(frequency, frame, frequencies.AsSpan(0, frame.Rows));
                }

                scorer.Add(tile, frequencies, parts[chunk]);
            }
        });
        return ScoreSums.Of(parts);
    }
}
