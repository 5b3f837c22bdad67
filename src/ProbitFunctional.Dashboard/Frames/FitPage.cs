using ProbitFunctional.Formulas;
using static ProbitFunctional.Dashboard.Wording;

namespace ProbitFunctional.Dashboard;

/// <summary>The page of a finished fit.</summary>
internal static class FitPage
{
    public static ResultPage Of(Fit fit, Answers<Coefficient> answers, CancellationToken cancellation) =>
        new(() => Outline(fit), outline => AddDetails(outline, fit, answers, cancellation));

    public static string MeanName(Model model) => model.Design.Family.MeanName;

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

    private static Frame AddDetails(Frame outline, Fit fit, Answers<Coefficient> answers, CancellationToken cancellation)
    {
        if (fit.Status == Status.Separated)
        {
            return outline with { Effects = EstimateTable.Absent("The maximum does not exist, so there are no effects, margins, doses or plots of fit to show.") };
        }

        EstimateTable Effects(string note, Coefficient[] rows) => EstimateTable.Of(note, fit.Level, rows);
        EstimateTable Margins(string note, Coefficient[] rows) => EstimateTable.Untested(note, fit.Level, rows);
        EstimateTable Doses(string note, Coefficient[] rows) => Margins($"{note} The intervals are Fieller's.", rows);
        return AnswerParts.Add(outline, fit.Model, fit.Level, answers, (Effects, Margins, Doses), row => row.Warning, cancellation) with
        {
            Calibration = Calibration.Of(fit.Model, fit.State.Coefficients),
        };
    }
}
