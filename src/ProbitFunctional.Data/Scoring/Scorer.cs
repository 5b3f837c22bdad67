using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using ProbitFunctional.Data;
using ProbitFunctional.Formulas;
using ProbitFunctional.Kernels;
using ProbitFunctional.Scoring;

namespace ProbitFunctional;

/// <summary>
/// A predictor compiled for one type of record. It allocates nothing, and any number of threads may use it at once. A
/// record that lacks a value gives NaN.
/// </summary>
/// <typeparam name="T">The record, whose public properties and fields are the model's columns.</typeparam>
public sealed class Scorer<[DynamicallyAccessedMembers(RecordMembers.Kept)] T>
{
    private readonly Predictor predictor;
    private readonly FamilyKernel family;
    private readonly IBands bands;
    private readonly Warning? distrust;
    private readonly int entries;
    private readonly Func<T, int[], double[], double> encode;

    /// <summary>Null unless the mean is just the family's at one linear predictor.</summary>
    private readonly Func<T, double>? linearPredictor;

    internal Scorer(Predictor predictor, Coding coding, IBands bands, Warning? distrust)
    {
        var encoder = new RecordEncoder<T>(coding);
        (this.predictor, family, this.bands, this.distrust) = (predictor, predictor.Kernel, bands, distrust);
        (entries, encode) = (encoder.Entries, encoder.SparseRow());
        linearPredictor = bands is WaldBands { Coefficients: { } coefficients } ? encoder.LinearPredictor(coefficients) : null;
    }

    /// <summary>The predicted mean, such as the probability of a success; NaN if a value is missing, or aliasing leaves it undetermined.</summary>
    /// <exception cref="BadInputException">A value is wrong, or a level was not in the model's data.</exception>
    /// <exception cref="InvalidOperationException">The response has levels, and so no single mean.</exception>
    public double Mean(T record) => MeanOf(Given(record), 0);

    /// <summary>Writes each record's <see cref="Mean(T)"/> at the same index of <paramref name="means"/>.</summary>
    /// <exception cref="BadInputException">A record is null or is refused. The means before it have been written.</exception>
    public void Mean(ReadOnlySpan<T> records, Span<double> means)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(means.Length, records.Length);
        for (int i = 0; i < records.Length; i++)
        {
            means[i] = records[i] is null ? ByTable(records[i], i).Mean : MeanOf(records[i], i);
        }
    }

    /// <summary>
    /// The mean with its interval, and a warning if the model cannot be trusted. For a response with levels, it allocates
    /// their <see cref="Prediction.Probabilities"/>.
    /// </summary>
    /// <exception cref="BadInputException">A value is wrong, or a level was not in the model's data.</exception>
    public Prediction Predict(T record) => ByRow(Given(record), 0, hasInterval: true);

    /// <summary>Writes each record's <see cref="Predict(T)"/> at the same index of <paramref name="predictions"/>.</summary>
    /// <exception cref="BadInputException">A record is null or is refused. The predictions before it have been written.</exception>
    public void Predict(ReadOnlySpan<T> records, Span<Prediction> predictions)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(predictions.Length, records.Length);
        for (int i = 0; i < records.Length; i++)
        {
            predictions[i] = records[i] is null ? ByTable(records[i], i) : ByRow(records[i], i, hasInterval: true);
        }
    }

    /// <summary>Writes the probability of each of the <see cref="Predictor.Levels"/>, in their order; NaN where <see cref="Mean(T)"/> would give it.</summary>
    /// <exception cref="BadInputException">A value is wrong, or a level was not in the model's data.</exception>
    /// <exception cref="InvalidOperationException">The response is not ordered or multinomial.</exception>
    public void Probabilities(T record, Span<double> probabilities)
    {
        LevelBands levels = bands as LevelBands ?? throw new InvalidOperationException("The model's response has no levels. Use Mean.");
        ArgumentOutOfRangeException.ThrowIfNotEqual(probabilities.Length, predictor.Levels.Length);
        using var encoded = new Encoded(this, Given(record));
        if (!double.IsFinite(encoded.Row.Offset) || !levels.TryWrite(encoded.Row, probabilities))
        {
            IReadOnlyDictionary<string, double>? found = encoded.IsUndecided ? ByTable(record, 0).Probabilities : null;
            for (int level = 0; level < probabilities.Length; level++)
            {
                probabilities[level] = found?[predictor.Levels[level]] ?? double.NaN;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Given(T record) => record ?? throw new ArgumentNullException(nameof(record));

    private double MeanOf(T record, int index)
    {
        double eta = linearPredictor is null ? RecordEncoder<T>.Undecided : linearPredictor(record);
        return double.IsFinite(eta) ? family.MeanAt(eta) : double.IsNaN(eta) ? eta : MeanByRow(record, index);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double MeanByRow(T record, int index) => bands is LevelBands
        ? throw new InvalidOperationException("The model's response has levels, and so no single mean. Use Probabilities or Predict.")
        : ByRow(record, index, hasInterval: false).Mean;

    private Prediction ByRow(T record, int index, bool hasInterval)
    {
        using var encoded = new Encoded(this, record);
        return encoded.IsUndecided ? ByTable(record, index)
            : double.IsNaN(encoded.Row.Offset) ? new(null, distrust)
            : NewRows.PredictionOf(bands.At(encoded.Row, hasInterval), distrust);
    }

    /// <summary>The slow way, which reads any member and words every refusal.</summary>
    private Prediction ByTable(T record, int index) =>
        predictor.Predict(ObjectSources.FromRows([record], new() { Columns = predictor.Columns }, rowsBefore: index)).Single();

    /// <summary>A record as a row of the design, in borrowed memory. Its offset is NaN if it lacks a value.</summary>
    private readonly ref struct Encoded
    {
        private readonly int[] columns;
        private readonly double[] values;

        public Encoded(Scorer<T> scorer, T record)
        {
            (columns, values) = (ArrayPool<int>.Shared.Rent(scorer.entries), ArrayPool<double>.Shared.Rent(scorer.entries));
            Row = new(columns.AsSpan(0, scorer.entries), values.AsSpan(0, scorer.entries), scorer.encode(record, columns, values));
        }

        public SparseRow Row { get; }

        public bool IsUndecided => Row.Offset == RecordEncoder<T>.Undecided;

        public void Dispose()
        {
            ArrayPool<int>.Shared.Return(columns);
            ArrayPool<double>.Shared.Return(values);
        }
    }
}
