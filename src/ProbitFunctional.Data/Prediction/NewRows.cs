using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>A table that a model was not fitted to, read through that model's coding.</summary>
internal sealed class NewRows
{
    private static readonly Warning NotEstimable = Warning.Create(
        "not-estimable",
        "A row has no prediction, since the model's data cannot determine it: its values break a relation that held among the model's aliased "
        + "columns, as a combination of levels that never occurred does. Fit a model without the aliased terms to predict it.");

    private static readonly Warning OutsideRange = Warning.Create(
        "outside-range", "A row has no prediction, since its linear predictor gives a mean that the family cannot have. The log link never does that.");

    private readonly Coding coding;
    private readonly RowFilter filter;
    private readonly RowLayout layout;
    private readonly Dictionary<Variable, LevelReader> readers;
    private readonly IReadOnlyList<Variable> exposures;

    /// <summary>Checks every row, so that a caller who writes predictions as they come never has to take any back.</summary>
    public NewRows(Coding coding, FamilyKernel family, Table table)
    {
        this.coding = coding;
        table = ColumnUses.ToPredict(table, coding);
        filter = new(table, coding.Columns);
        layout = coding.Layout(RowExtras.None);
        readers = Readers(coding, table);
        exposures = family.VanishesWithExposure ? coding.Offsets : [];
        CodedTerm[] fallible = [.. coding.Terms.Where(term => term.Lone?.PlainColumn is null)];
        Workers.Run(table.ChunkRows.Count, Environment.ProcessorCount, chunk =>
        {
            foreach (Frame frame in Frames(chunk))
            {
                Array.ForEach(fallible, term => TermEncoder.Encode(term, frame));
                TermEncoder.Offset(coding.Offsets, frame);
            }
        });
    }

    /// <summary>A reader for each category that is a plain column. It checks that the other variables have numbers.</summary>
    public static Dictionary<Variable, LevelReader> Readers(Coding coding, Table table)
    {
        Dictionary<Variable, LevelReader> readers = [];
        foreach (Variable variable in coding.Variables.Concat(coding.Offsets))
        {
            if (variable is { Category: { } category, PlainColumn: { } name })
            {
                readers[variable] = new FittedLevels(table.Column(name).Name, category);
            }
            else
            {
                LevelSurvey.RequireNumbers(table, variable);
            }
        }

        return readers;
    }

    public static Prediction PredictionOf(Band? band, Warning? distrust) =>
        new(band, band is null ? NotEstimable : band is { Mean: double.NaN, Probabilities: null } ? OutsideRange : distrust);

    /// <summary>One prediction for each row, in order, computed a chunk at a time.</summary>
    public IEnumerable<Prediction> Predict(IBands bands, Warning? distrust) =>
        Enumerable.Range(0, filter.Table.ChunkRows.Count).SelectMany(chunk => Predict(chunk, bands, distrust));

    private IEnumerable<Frame> Frames(int chunk) => new ChunkReader(filter, readers, chunk) { Exposures = exposures }.Frames();

    private Prediction[] Predict(int chunk, IBands bands, Warning? distrust)
    {
        var predictions = new Prediction[filter.Table.ChunkRows[chunk]];
        Array.Fill(predictions, new(null, distrust));
        var values = new double[layout.TileLength];
        foreach (Frame frame in Frames(chunk))
        {
            Band?[] found = bands.At(TermEncoder.FillAlone(coding, frame, layout, values));
            for (int i = 0; i < found.Length; i++)
            {
                predictions[frame.PlaceInChunk(i)] = PredictionOf(found[i], distrust);
            }
        }

        return predictions;
    }
}
