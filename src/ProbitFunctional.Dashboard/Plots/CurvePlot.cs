using ProbitFunctional.Formulas;
using static ProbitFunctional.Dashboard.Wording;

namespace ProbitFunctional.Dashboard;

/// <summary>The fitted curve with its band, over the observed means, as curve.js draws it.</summary>
internal sealed record CurvePlot(string Note, string Column, string Response, bool IsLogarithmic, double[] Values, double[] Probabilities, CurveSeries[] Series)
{
    /// <summary>More bands than six hide each other, so the rest go on further pages. A response's levels stay together while the colours last.</summary>
    public int SeriesInPlot { get; private init; }

    public static CurvePlot? Of(FittedCurve? curve, Model model, double level)
    {
        if (curve is null)
        {
            return null;
        }

        string column = Safe(curve.Column), mean = FitPage.MeanName(model);
        string response = model.SuccessLevel is { } success ? $"{model.ResponseName} = {success}"
            : model.ResponseName.StartsWith("cbind(", StringComparison.Ordinal) ? "a success"
            : model.ResponseName;
        string[] sentences =
        [
            $"A line is the fitted {mean} with its pointwise {Percent(level)} band, and a dot is what was observed, larger for more data.",
            curve.HasHeldNumbers ? "A row counts towards the dots of the line whose values are nearest its own." : "",
            curve.IsAveraged ? $"A line gives every row that {column} and leaves its other columns as they are, so the dots may stray from it where those change with {column}." : "",
            curve is { IsAveraged: true, Spacing: > 1 } ? $"It averages over one row in {Whole(curve.Spacing)}." : "",
            curve.Probabilities.Length > 0 ? "A diamond marks a dose, and its bar the interval." : "",
            curve.Omitted > 0 ? $"The first {curve.Series.Length} of {Whole(curve.Series.Length + curve.Omitted)} groups are drawn." : "",
        ];
        return new(
            string.Join(' ', sentences.Where(sentence => sentence.Length > 0)),
            column,
            model.Levels.Length > 0 ? $"Probability of each level of {Safe(response)}" : $"{char.ToUpperInvariant(mean[0])}{mean[1..]} of {Safe(response)}",
            curve.IsLogarithmic,
            curve.Values,
            curve.Probabilities,
            [.. curve.Series.Select(series => series with { Name = Safe(series.Name) })])
        {
            SeriesInPlot = model.Levels.Length is > 0 and <= 8 ? model.Levels.Length : 6,
        };
    }
}
