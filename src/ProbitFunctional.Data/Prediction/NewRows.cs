using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>A table that a model was not fitted to, read through that model's coding.</summary>
internal sealed class NewRows
{
    private static readonly Warning NotEstimable = Warning.Create(
        "not-estimable",
        "A row has no prediction, since the model's data cannot determine it: its values break a relation that held among the model's aliased "
        + "columns, as a combination of levels that never occurred does. Fit a model without the aliased terms to predict it.");

    private readonly Coding coding;
    private readonly RowFilter filter;
    private readonly RowLayout layout;
    private readonly Dictionary<Variable, LevelReader> readers = [];

    /// <summary>Checks every row, so that a caller who writes predictions as they come never has to take any back.</summary>
    public NewRows(Coding coding, Table table)
    {
        this.coding = coding;
        table = ColumnUses.ToPredict(table, coding);
        filter = new(table, coding.Columns);
        layout = coding.Layout(RowExtras.None);
        foreach (Variable variable in coding.Variables.Concat(coding.Offsets))
        {
            if (variable is { Category: { } category, PlainColumn: { } name })
            {
                Data.Column column = table.Column(name);
                readers[variable] = chunk => Array.ConvertAll(column.ReadText(chunk), cell => cell is null ? -1 : category.Find(cell, column.Origin.DecimalMark));
            }
            else
            {
                LevelSurvey.RequireNumbers(table, variable);
            }
        }

        CodedTerm[] fallible = [.. coding.Terms.Where(term => term.Lone?.PlainColumn is null)];
        Workers.Run(table.ChunkRows.Count, Environment.ProcessorCount, chunk =>
        {
            foreach (Frame frame in new ChunkReader(filter, readers, chunk).Frames())
            {
                Array.ForEach(fallible, term => TermEncoder.Encode(term, frame));
                TermEncoder.Offset(coding.Offsets, frame);
            }
        });
    }

    /// <summary>One prediction for each row, in order, computed a chunk at a time.</summary>
    public IEnumerable<Prediction> Predict(IBands bands, Warning? distrust) =>
        Enumerable.Range(0, filter.Table.ChunkRows.Count).SelectMany(chunk => Predict(chunk, bands, distrust));

    private Prediction[] Predict(int chunk, IBands bands, Warning? distrust)
    {
        var predictions = new Prediction[filter.Table.ChunkRows[chunk]];
        Array.Fill(predictions, new(null, distrust));
        var values = new double[layout.TileLength];
        foreach (Frame frame in new ChunkReader(filter, readers, chunk).Frames())
        {
            Band?[] found = bands.At(TermEncoder.FillAlone(coding, frame, layout, values));
            for (int i = 0; i < found.Length; i++)
            {
                predictions[frame.PlaceInChunk(i)] = new(found[i], found[i] is null ? NotEstimable : distrust);
            }
        }

        return predictions;
    }
}
