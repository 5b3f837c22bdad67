using System.Collections.Immutable;
using ProbitFunctional.Formulas;

namespace ProbitFunctional;

/// <summary>Effects, margins, doses, predictions and saving for a posterior's draws.</summary>
public static class SamplePredictions
{
    /// <summary>
    /// The average marginal effects of <see cref="FitPredictions.Effects"/>, found at every draw and summarised over
    /// the draws. That takes a pass over the rows for each draw; after the scalable sampler, a few dozen passes in all.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ImmutableArray<Marginal> Effects(this Sample sample, CancellationToken cancellationToken = default) =>
        Averages.Effects(Given(sample).Posterior.Model).Of(sample, cancellationToken);

    /// <summary>The predictive margins of <see cref="FitPredictions.Margins"/>, found at every draw and summarised over the draws.</summary>
    /// <exception cref="BadInputException">The terms lack a column or a level, or have no value at a number.</exception>
    public static ImmutableArray<Marginal> Margins(this Sample sample, IEnumerable<At> at, CancellationToken cancellationToken = default) =>
        Averages.Margins(Given(sample).Posterior.Model, Given(at)).Of(sample, cancellationToken);

    /// <summary>
    /// The effective doses of <see cref="FitPredictions.Doses"/>, found at every draw. A dose is a ratio, so it has only its
    /// median and its interval where the slope takes both signs.
    /// </summary>
    /// <exception cref="BadInputException">The dose is not one column that enters through one monotone function.</exception>
    public static ImmutableArray<Marginal> Doses(
        this Sample sample, IEnumerable<double> probabilities, IEnumerable<At>? at = null, CancellationToken cancellationToken = default) =>
        new Doses(Given(sample).Posterior.Model, Given(probabilities), at ?? []).Of(sample, cancellationToken);

    /// <summary>
    /// How well the model predicts each row from the others, by Pareto-smoothed importance sampling. It takes one
    /// log-likelihood for each row and draw, and holds them for a few rows at a time.
    /// </summary>
    /// <exception cref="BadInputException">The sample has under 25 draws.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static LeaveOneOut LeaveOneOut(this Sample sample, CancellationToken cancellationToken = default) =>
        CrossValidation.leaveOneOut(null, cancellationToken, Given(sample));

    /// <summary>What the sample needs to predict: its draws, without its data.</summary>
    public static Predictor ToPredictor(this Sample sample) => new(SavedModels.Of(Given(sample)));

    /// <inheritdoc cref="Predictor.Predict(Table)"/>
    public static IEnumerable<Prediction> Predict(this Sample sample, Table table) => sample.ToPredictor().Predict(table);

    /// <inheritdoc cref="Predictor.Predict(double[,], IReadOnlyList{double})"/>
    public static IEnumerable<Prediction> Predict(this Sample sample, double[,] x, IReadOnlyList<double>? offset = null) =>
        sample.ToPredictor().Predict(x, offset);

    /// <inheritdoc cref="Predictor.Evaluate(Table, EvaluateOptions)"/>
    public static Scores Evaluate(this Sample sample, Table table, EvaluateOptions? options = null) => sample.ToPredictor().Evaluate(table, options);

    /// <inheritdoc cref="Predictor.Save(string)"/>
    public static void Save(this Sample sample, string path) => sample.ToPredictor().Save(path);

    /// <inheritdoc cref="Predictor.SaveAsync"/>
    public static Task SaveAsync(this Sample sample, Stream stream, CancellationToken cancellationToken = default) =>
        sample.ToPredictor().SaveAsync(stream, cancellationToken);
}
