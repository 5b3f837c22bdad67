using ProbitFunctional.Cli.Results;

namespace ProbitFunctional.Cli.Fitting;

/// <summary>A fit as text and as JSON.</summary>
internal sealed class FitOutput(Fit fit, Method method, AnswerTables<Coefficient> answers) : IOutput
{
    private string RatioName => fit.Model.Design.Family.RatioName!;

    public string Table()
    {
        // exp(intercept) is the baseline's odds or rate, not a ratio.
        Coefficient[] ratios = [.. fit.Ratios.Where((_, j) => !fit.Model.HasIntercept || j % fit.Model.Design.Columns != 0)];
        string?[] sections =
        [
            ratios.Length > 0 && fit.Status != Status.Separated ? Ratios(ratios) : null,
            fit.KnownTests is { } tests ? string.Join('\n', [TermTests.title(fit), .. TermTests.table(tests)]) : null,
            .. answers.Sections(
                fit.Model, rows => fit.Table("Effect", rows), rows => Untested("Margin", rows), ", with Fieller's intervals", rows => Untested("Dose", rows)),
        ];
        return Sections.Join(fit.Summary, fit.Message, [.. sections.OfType<string>()]);
    }

    public void AddTo(JsonResult json)
    {
        json.Add(fit.Model);
        json.Add("method", FitArguments.Methods[(int)method]);
        json.Add("iterations", fit.Iterations);
        json.Add("stoppedBy", fit.StoppedBy);
        json.Add("logLikelihood", fit.LogLikelihood);
        json.Add("deviance", fit.Deviance);
        json.Add("nullDeviance", fit.NullDeviance);
        json.Add("dispersion", fit.Dispersion);
        json.Add("aic", fit.Aic);
        json.Add("bic", fit.Bic);
        json.Add("mcFaddenR2", fit.McFaddenR2);
        json.Add("rank", fit.Rank);
        json.Add("standardErrors", FitArguments.Errors[(int)fit.StandardErrors]);
        json.Add("intervals", fit.Intervals == Intervals.Profile ? "profile" : "wald");
        json.Add("level", fit.Level);
        AddRows(json, "coefficients", fit.Coefficients);
        if (!fit.Ratios.IsEmpty)
        {
            AddRows(json, "ratios", fit.Ratios);
        }

        if (fit.KnownTests is { } tests)
        {
            json.Add("tests", tests, test =>
            {
                json.Add("name", test.Name);
                json.Add(("statistic", test.Statistic), ("df", test.DegreesOfFreedom), ("p", test.P));
            });
        }

        answers.AddTo(json, AddRows);
        if (!fit.SeparatingDirection.IsEmpty)
        {
            json.Add("separatingDirection", Enumerable.Range(0, fit.Coefficients.Length), j =>
            {
                json.Add("name", fit.Coefficients[j].Name);
                json.Add("value", fit.SeparatingDirection[j]);
            });
        }
    }

    private static void AddRows(JsonResult json, string name, IEnumerable<Coefficient> rows) => json.Add(name, rows, row =>
    {
        json.Add("name", row.Name);
        json.Add(("estimate", row.Estimate), ("stdError", row.StdError), ("z", row.Z), ("p", row.P), ("lower", row.Lower), ("upper", row.Upper));
    });

    private static string Cell(double value) => double.IsInfinity(value) ? "unbounded" : Text.digits(5, value);

    // Nobody asks whether a margin or a dose is zero, so these have no tests.
    private string[] Untested(string title, Coefficient[] rows)
    {
        string percent = $"{Text.exact(Math.Round(100 * fit.Level, 6))}%";
        return Text.table(
        [
            ["", title, "Std. error", $"Lower {percent}", $"Upper {percent}"],
            .. rows.Select(row => new[] { Text.printable(row.Name), Cell(row.Estimate), Cell(row.StdError), Cell(row.Lower), Cell(row.Upper) }),
        ]);
    }

    // The tests are those of the coefficients, so they are not repeated.
    private string Ratios(Coefficient[] ratios)
    {
        string percent = $"{Text.exact(Math.Round(100 * fit.Level, 6))}%";
        return string.Join('\n', Text.table(
        [
            ["", RatioName, $"Lower {percent}", $"Upper {percent}"],
            .. ratios.Select(row => new[] { Text.printable(row.Name), Text.digits(5, row.Estimate), Text.digits(5, row.Lower), Cell(row.Upper) }),
        ]));
    }
}
