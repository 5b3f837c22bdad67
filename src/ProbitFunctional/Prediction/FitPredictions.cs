using System.Collections.Immutable;
using ProbitFunctional.Formulas;

namespace ProbitFunctional;

/// <summary>Marginal effects, predictions and saving for a fit.</summary>
public static class FitPredictions
{
    /// <summary>
    /// Average marginal effects, with delta-method errors from the fit's covariance: for a numeric column the mean
    /// derivative of the mean, through every term that holds it, and for each level of a category the mean change from
    /// the reference level. An effect that aliasing leaves undetermined is NaN. Each call passes over the rows once.
    /// </summary>
    public static ImmutableArray<Coefficient> Effects(this Fit fit) => DeltaMethod.effects(Given(fit), FormulaEffectRows.Of(fit.Model));

    /// <summary>What the fit needs to predict, without its data.</summary>
    public static Predictor ToPredictor(this Fit fit) => new(SavedModels.Of(Given(fit)));

    /// <inheritdoc cref="Predictor.Predict(Table)"/>
    public static IEnumerable<Prediction> Predict(this Fit fit, Table table) => fit.ToPredictor().Predict(table);

    /// <inheritdoc cref="Predictor.Predict(double[,], IReadOnlyList{double})"/>
    public static IEnumerable<Prediction> Predict(this Fit fit, double[,] x, IReadOnlyList<double>? offset = null) =>
        fit.ToPredictor().Predict(x, offset);

    /// <inheritdoc cref="Predictor.Save(string)"/>
    public static void Save(this Fit fit, string path) => fit.ToPredictor().Save(path);

    /// <inheritdoc cref="Predictor.SaveAsync"/>
    public static Task SaveAsync(this Fit fit, Stream stream, CancellationToken cancellationToken = default) =>
        fit.ToPredictor().SaveAsync(stream, cancellationToken);
}
