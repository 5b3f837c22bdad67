using static ProbitFunctional.Dashboard.Wording;

namespace ProbitFunctional.Dashboard;

/// <summary>The page of a finished fit.</summary>
internal static class FitPage
{
    public static ResultPage Of(Fit fit) => new(() => Outline(fit), outline => AddDetails(outline, fit));

    public static string EffectsNote(Model model) =>
        $"The mean change in the {(model.Family == Family.Poisson ? "expected count" : "probability")} for one unit more of a number, or for a level in place of the reference level.";

    private static Frame Outline(Fit fit)
    {
        string headline = fit.IsFirth ? "Converged, by Firth's method" : "Converged to the maximum of the likelihood";
        Fact[] facts =
        [
            new("Deviance", Decimals(3, fit.Deviance)),
            new("Null deviance", Decimals(3, fit.NullDeviance)),
            new("Ended by", fit.StoppedBy),
        ];
        return About(fit.Model, "model", Banner.Of(fit.Status, headline, fit.Message), facts) with
        {
            Warnings = Messages(fit.Warnings),
            Gauges =
            [
                new("Iterations", Whole(fit.Iterations)),
                new("Log-likelihood", Decimals(3, fit.LogLikelihood)),
                new("AIC", Decimals(2, fit.Aic)),
                new("BIC", Decimals(2, fit.Bic)),
                new("McFadden's R²", Decimals(3, fit.McFaddenR2)),
            ],
            Coefficients = Coefficients(fit),
            Iterations = IterationPlots.Of(fit.Model, fit.Rule, [.. fit.Path.Select(IterationPoint.Of)]),
        };
    }

    private static EstimateTable Coefficients(Fit fit)
    {
        string caution = fit.Status == Status.Converged ? "" : "These are only where the fit stopped. ";
        EstimateTable table = EstimateTable.Of($"{caution}{FitTable.errors(fit.StandardErrors)}.", fit.Level, fit.Coefficients);
        return fit.SeparatingDirection.IsEmpty ? table : table with
        {
            Rows =
            [
                .. table.Rows.Zip(fit.SeparatingDirection, (row, direction) =>
                    Math.Abs(direction) > 0 ? row with { Interval = null, Infinite = Math.Sign(direction), Remark = "infinite" } : row),
            ],
        };
    }

    private static Frame AddDetails(Frame outline, Fit fit)
    {
        if (fit.Status == Status.Separated)
        {
            return outline with { Effects = EstimateTable.Absent("The maximum does not exist, so there are no effects and no calibration to show.") };
        }

        return outline with
        {
            Effects = fit.Effects() is { IsEmpty: false } effects ? EstimateTable.Of(EffectsNote(fit.Model), fit.Level, effects) : null,
            Calibration = Calibration.Of(fit.Model, fit.State.Coefficients),
        };
    }
}
