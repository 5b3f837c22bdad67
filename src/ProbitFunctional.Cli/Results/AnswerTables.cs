using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Formulas;

namespace ProbitFunctional.Cli.Results;

/// <summary>The effects, margins and doses of a result. Each is null if it was not asked for, or was interrupted.</summary>
internal sealed record AnswerTables<T>(T[]? Effects, T[]? Margins, T[]? Doses)
{
    private IEnumerable<T> Rows => [.. Effects ?? [], .. Margins ?? [], .. Doses ?? []];

    /// <summary>Finds them, and adds their warnings. They can take longer than their result did, so Ctrl+C costs only them.</summary>
    /// <param name="answers">The result's answers.</param>
    /// <param name="hasEffects">Whether the effects are wanted.</param>
    /// <param name="warningOf">A row's warning.</param>
    /// <param name="warnings">The result's warnings.</param>
    /// <param name="terminal">Where to show progress.</param>
    /// <param name="cancellation">Ctrl+C.</param>
    public static AnswerTables<T> Await(
        Answers<T> answers, bool hasEffects, Func<T, Warning?> warningOf, List<Warning> warnings, Terminal terminal, CancellationToken cancellation)
    {
        T[]? Find(string name, Func<CancellationToken, T[]?> find)
        {
            using ProgressBar? bar = ProgressBar.Show(terminal, () => new($"Averaging the {name}", null));
            try
            {
                return find(cancellation);
            }
            catch (OperationCanceledException)
            {
                warnings.Add(Warning.Create($"no-{name}", $"The run was interrupted before the {name} were averaged, so they are left out."));
                return null;
            }
        }

        var tables = new AnswerTables<T>(hasEffects ? Find("effects", answers.Effects) : null, Find("margins", answers.Margins), Find("doses", answers.Doses));
        warnings.AddRange(AnswerWarnings.Brief(tables.Rows.Select(warningOf)));
        return tables;
    }

    /// <summary>Each table under its heading.</summary>
    public IEnumerable<string> Sections(Model model, Func<T[], string[]> effects, Func<T[], string[]> margins, string doseNote, Func<T[], string[]> doses)
    {
        string mean = model.Design.Family.MeanName;
        (string Heading, T[]? Rows, Func<T[], string[]> Lines)[] sections =
        [
            ($"Average marginal effects on the {mean}", Effects, effects),
            ($"Predictive margins: the {mean}, averaged over the rows", Margins, margins),
            ($"Effective doses{doseNote}", Doses, doses),
        ];
        return sections.Where(section => section.Rows is { Length: > 0 }).Select(section => string.Join('\n', [section.Heading, .. section.Lines(section.Rows!)]));
    }

    public void AddTo(JsonResult json, Action<JsonResult, string, IEnumerable<T>> addRows)
    {
        foreach ((string name, T[]? rows) in new[] { ("effects", Effects), ("margins", Margins), ("doses", Doses) })
        {
            if (rows is not null)
            {
                addRows(json, name, rows);
            }
        }
    }
}
