using ProbitFunctional.Formulas;

namespace ProbitFunctional.Dashboard;

/// <summary>The parts of a result's page that show its effects, margins, doses and curve.</summary>
internal static class AnswerParts
{
    /// <summary>Makes a table of some rows, under a note.</summary>
    public delegate EstimateTable Tabulate<T>(string note, T[] rows);

    public static Frame Add<T>(
        Frame frame, Model model, double level, Answers<T> answers, (Tabulate<T> Effects, Tabulate<T> Margins, Tabulate<T> Doses) tables, Func<T, Warning?> warningOf, CancellationToken cancellation)
    {
        List<Warning?> warnings = [];
        EstimateTable? Table(string name, Func<CancellationToken, T[]?> find, Tabulate<T> tabulate, string note)
        {
            try
            {
                T[] rows = find(cancellation) ?? [];
                warnings.AddRange(rows.Select(warningOf));
                return rows.Length > 0 ? tabulate(note, rows) : null;
            }
            catch (OperationCanceledException)
            {
                return EstimateTable.Absent($"The run was interrupted before the {name} were averaged, so they are left out.");
            }
        }

        string mean = FitPage.MeanName(model);
        return frame with
        {
            Effects = Table("effects", answers.Effects, tables.Effects, $"The mean change in the {mean} for one unit more of a number, or for a level in place of the reference level."),
            Margins = Table("margins", answers.Margins, tables.Margins, $"The {mean} with these values in every row, averaged over the rows."),
            Doses = Table("doses", answers.Doses, tables.Doses, "The dose at which the probability is 50% is the ED50, and so on."),
            Curve = Curve(model, level, answers, cancellation),
            Warnings = [.. frame.Warnings, .. Wording.Messages(AnswerWarnings.Brief(warnings))],
        };
    }

    private static CurvePlot? Curve<T>(Model model, double level, Answers<T> answers, CancellationToken cancellation)
    {
        try
        {
            return CurvePlot.Of(answers.Curve(cancellation), model, level);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
