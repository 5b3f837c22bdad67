using System.Collections.Immutable;
using ProbitFunctional.Formulas;

namespace ProbitFunctional;

/// <summary>Marginal effects, predictions and saving for a posterior's draws.</summary>
public static class SamplePredictions
{
    /// <summary>
    /// The average marginal effects of <see cref="FitPredictions.Effects"/>, found at every draw and summarised over
    /// the draws. That is about as much work as the sampling was.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ImmutableArray<Marginal> Effects(this Sample sample, CancellationToken cancellationToken = default) =>
        PosteriorEffects.effects(Given(sample), FormulaEffectRows.Of(sample.Posterior.Model), cancellationToken);

    /// <summary>What the sample needs to predict: its draws, without its data.</summary>
    public static Predictor ToPredictor(this Sample sample) => new(SavedModels.Of(Given(sample)));

    /// <inheritdoc cref="Predictor.Predict(Table)"/>
    public static IEnumerable<Prediction> Predict(this Sample sample, Table table) => sample.ToPredictor().Predict(table);

    /// <inheritdoc cref="Predictor.Predict(double[,], IReadOnlyList{double})"/>
    public static IEnumerable<Prediction> Predict(this Sample sample, double[,] x, IReadOnlyList<double>? offset = null) =>
        sample.ToPredictor().Predict(x, offset);

    /// <inheritdoc cref="Predictor.Save(string)"/>
    public static void Save(this Sample sample, string path) => sample.ToPredictor().Save(path);

    /// <inheritdoc cref="Predictor.SaveAsync"/>
    public static Task SaveAsync(this Sample sample, Stream stream, CancellationToken cancellationToken = default) =>
        sample.ToPredictor().SaveAsync(stream, cancellationToken);
}
