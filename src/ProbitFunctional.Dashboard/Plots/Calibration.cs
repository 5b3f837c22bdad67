using ProbitFunctional.Kernels;

namespace ProbitFunctional.Dashboard;

/// <summary>Rows with like predictions: their mean prediction, and their observed mean with its 95% interval.</summary>
/// <param name="Predicted">The mean prediction.</param>
/// <param name="Observed">The share of successes or of the level, or the mean response.</param>
/// <param name="Lower">The interval's lower end: Wilson's for a share, and otherwise from the spread of the residuals.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Trials">The trials, or the observations.</param>
/// <param name="Level">The level whose probability this is; null if a row has one mean.</param>
/// <param name="IsShare">Whether each trial or observation is a 0 or a 1.</param>
internal sealed record CalibrationGroup(double Predicted, double Observed, double Lower, double Upper, double Trials, string? Level, bool IsShare);

/// <summary>Observed against predicted means, in two passes that keep no value for each row.</summary>
internal static class Calibration
{
    private const int Groups = 10;

    /// <summary>The groups' limits come from about this many rows, in evenly spaced tiles. The groups then take in every row.</summary>
    private const int SurveyedRows = 50_000;

    /// <summary>Level by level, for a response that has levels. An aliased coefficient may be NaN.</summary>
    public static CalibrationGroup[] Of(Model model, IEnumerable<double> coefficients)
    {
        Design design = model.Design;
        IReadOnlyList<string> levels = design.Family.Levels;
        double[] stored = Centring.toStored(design, [.. coefficients.Select(value => double.IsNaN(value) ? 0 : value)]);
        int spacing = (int)(design.Totals.Rows * Math.Max(1, levels.Count) / SurveyedRows) + 1;
        FittedSums[][] sums = FittedMeans.Group(design, stored, Array.ConvertAll(FittedMeans.Each(design.Subsample(spacing), stored), Limits));
        bool isShare = levels.Count > 0 || design.Family is { HasTrials: true, IsQuasi: false };
        return
        [
            .. sums.SelectMany((own, mean) => own.Where(sum => sum.Units > 0).Select(sum =>
            {
                (double predicted, double observed) = (sum.Fitted / sum.Units, sum.Observed / sum.Units);

                // Sampling weights say nothing of how many rows there are, so they are scaled to the number of observations.
                double size = sum.Units * (model.Observations / design.Totals.Observations);
                (double lower, double upper) = isShare ? Wilson(observed, size) : Normal(observed, (sum.SquaredResiduals / sum.Units) - Math.Pow(observed - predicted, 2), size);
                return new CalibrationGroup(predicted, observed, lower, upper, size, levels.Count > 0 ? Wording.Safe(levels[mean]) : null, isShare);
            })),
        ];
    }

    /// <summary>The largest prediction in each tenth of the trials but the last.</summary>
    private static double[] Limits(List<(double Fitted, double Units)> survey)
    {
        survey.Sort();
        double total = survey.Sum(each => each.Units), seen = 0;
        List<double> limits = [];
        foreach ((double fitted, double units) in survey)
        {
            seen += units;
            while (limits.Count < Groups - 1 && seen * Groups >= total * (limits.Count + 1))
            {
                limits.Add(fitted);
            }
        }

        return [.. limits.Distinct()];
    }

    private static (double Lower, double Upper) Wilson(double share, double trials)
    {
        double z = Wald.critical(0.95), pull = z * z / trials;
        double centre = (share + (pull / 2)) / (1 + pull);
        double halfWidth = z * Math.Sqrt(((share * (1 - share)) + (pull / 4)) / trials) / (1 + pull);
        return (share == 0 ? 0 : centre - halfWidth, share == 1 ? 1 : centre + halfWidth);
    }

    private static (double Lower, double Upper) Normal(double mean, double variance, double size)
    {
        double halfWidth = Wald.criticalWith(size - 1, 0.95) * Math.Sqrt(Math.Max(0, variance) / (size - 1));
        return (mean - halfWidth, mean + halfWidth);
    }
}
