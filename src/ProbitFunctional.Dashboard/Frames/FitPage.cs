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
        string headline = fit.IsFirth ? "Converged, by Firth's method" : $"Converged to the maximum of the {(fit.Model.Design.Family.IsQuasi ? "quasi-" : "")}likelihood";
        (string Label, int Decimals, double Value)[] measures =
        [
            ("Log-likelihood", 3, fit.LogLikelihood), ("AIC", 2, fit.Aic), ("BIC", 2, fit.Bic), ("McFadden's R²", 3, fit.McFaddenR2),
        ];
        Fact[] facts =
        [
            new("Deviance", Text.measure(fit.Deviance)),
            new("Null deviance", Text.measure(fit.NullDeviance)),
            new("Ended by", fit.StoppedBy),
            .. (fit.KnownTests ?? []).Select(test =>
                new Fact($"Test of {Safe(test.Name)}", $"{Decimals(3, test.Statistic)} on {test.DegreesOfFreedom} df, p = {Digits(3, test.P)}")),
        ];
        return About(fit.Model, "model", Banner.Of(fit.Status, headline, fit.Message), facts) with
        {
            Warnings = Messages(fit.Warnings),
            Gauges =
            [
                new("Iterations", Whole(fit.Iterations)),
                .. measures.Where(measure => !double.IsNaN(measure.Value)).Select(measure => new Gauge(measure.Label, Decimals(measure.Decimals, measure.Value))),
                .. fit.Model.Design.Family.HasDispersion ? [new Gauge("Dispersion", Digits(4, fit.Dispersion))] : Array.Empty<Gauge>(),
            ],
            Coefficients = Coefficients(fit),
            Iterations = IterationPlots.Of(fit.Model, fit.Rule, [.. fit.Path.Select(IterationPoint.Of)]),
        };
    }

    private static EstimateTable Coefficients(Fit fit)
    {
        string caution = fit.Status == Status.Converged ? "" : "These are only where the fit stopped. ";
        string profile = fit.Intervals == Intervals.Profile ? "; intervals and p from the profile likelihood" : "";
        EstimateTable table = EstimateTable.Of($"{caution}{FitTable.errors(fit.StandardErrors)}{profile}.", fit, fit.Coefficients);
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

        EstimateTable Effects(string note, Coefficient[] rows) => EstimateTable.Of(note, fit, rows);
        EstimateTable Margins(string note, Coefficient[] rows) => EstimateTable.Untested(note, fit.Level, rows);
        EstimateTable Doses(string note, Coefficient[] rows) => Margins($"{note} The intervals are Fieller's.", rows);
        return AnswerParts.Add(outline, fit.Model, fit.Level, answers, (Effects, Margins, Doses), row => row.Warning, cancellation) with
        {
            Calibration = Calibration.Of(fit.Model, fit.State.Coefficients),
        };
    }
}
