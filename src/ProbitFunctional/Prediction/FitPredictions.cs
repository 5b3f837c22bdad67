using System.Collections.Immutable;
using ProbitFunctional.Formulas;

namespace ProbitFunctional;

/// <summary>Effects, margins, doses, predictions and saving for a fit.</summary>
public static class FitPredictions
{
    /// <summary>
    /// Average marginal effects, with delta-method errors from the fit's covariance: for a numeric column the mean
    /// derivative of the mean, through every term that holds it, and for each level of a category the mean change from
    /// the reference level. An effect that has no value is NaN, and its warning says why. Each call passes over the rows once.
    /// </summary>
    public static ImmutableArray<Coefficient> Effects(this Fit fit) => Averages.Effects(Given(fit).Model).Of(fit, CancellationToken.None);

    /// <summary>
    /// Predictive margins: the mean response with some columns held at chosen values in every row, averaged over the
    /// rows. Errors come by the delta method, and intervals are made on the link's scale. One pass serves all values.
    /// </summary>
    /// <param name="fit">The fit.</param>
    /// <param name="at">The columns and their values. There is a margin for each combination, and the first column changes fastest.</param>
    /// <param name="cancellationToken">Stops the pass.</param>
    /// <exception cref="BadInputException">The terms lack a column or a level, or have no value at a number.</exception>
    public static ImmutableArray<Coefficient> Margins(this Fit fit, IEnumerable<At> at, CancellationToken cancellationToken = default) =>
        Averages.Margins(Given(fit).Model, Given(at)).Of(fit, cancellationToken);

    /// <summary>
    /// Effective doses, such as the ED50, in the dose's own units and for each combination of the categories. Each has the
    /// delta method's error and Fieller's interval, which is infinite if the slope is not clearly different from zero.
    /// </summary>
    /// <param name="fit">The fit of a binomial model.</param>
    /// <param name="probabilities">The probabilities of a success, such as 0.5 and 0.9.</param>
    /// <param name="at">Values for every numeric column but the dose, and for any category that is not to take all its levels.</param>
    /// <exception cref="BadInputException">The dose is not one column that enters through one monotone function.</exception>
    public static ImmutableArray<Coefficient> Doses(this Fit fit, IEnumerable<double> probabilities, IEnumerable<At>? at = null) =>
        new Doses(Given(fit).Model, Given(probabilities), at ?? []).Of(fit);

    /// <summary>What the fit needs to predict, without its data.</summary>
    public static Predictor ToPredictor(this Fit fit) => new(SavedModels.Of(Given(fit)));

    /// <inheritdoc cref="Predictor.Predict(Table)"/>
    public static IEnumerable<Prediction> Predict(this Fit fit, Table table) => fit.ToPredictor().Predict(table);

    /// <inheritdoc cref="Predictor.Predict(double[,], IReadOnlyList{double})"/>
    public static IEnumerable<Prediction> Predict(this Fit fit, double[,] x, IReadOnlyList<double>? offset = null) =>
        fit.ToPredictor().Predict(x, offset);

    /// <inheritdoc cref="Predictor.Evaluate(Table, EvaluateOptions)"/>
    public static Scores Evaluate(this Fit fit, Table table, EvaluateOptions? options = null) => fit.ToPredictor().Evaluate(table, options);

    /// <inheritdoc cref="Predictor.Save(string)"/>
    public static void Save(this Fit fit, string path) => fit.ToPredictor().Save(path);

    /// <inheritdoc cref="Predictor.SaveAsync"/>
    public static Task SaveAsync(this Fit fit, Stream stream, CancellationToken cancellationToken = default) =>
        fit.ToPredictor().SaveAsync(stream, cancellationToken);
}
