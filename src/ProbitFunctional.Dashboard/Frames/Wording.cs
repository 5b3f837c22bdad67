using ProbitFunctional.Data;

namespace ProbitFunctional.Dashboard;

/// <summary>What every page says about its model, and numbers as a page shows them.</summary>
internal static class Wording
{
    /// <summary>A browser takes a tenth of a second for a coefficient's plots. Tables have no such limit.</summary>
    public const int MostPlotted = 100;

    public const string StopButton = "the Stop button";

    private const string Unknown = "–";

    /// <summary>A frame that names the model, with facts about its data and then these.</summary>
    public static Frame About(Model model, string kind, Banner verdict, params IEnumerable<Fact> facts)
    {
        string family = model.Design.Family.Description;
        return new($"{family} {kind} of {Safe(model.ResponseName)}", model.Formula is null ? null : Safe(model.Formula), verdict)
        {
            Warnings = Messages(model.Warnings),
            Facts = [.. DataFacts(model), .. facts],
        };
    }

    public static string[] Messages(IEnumerable<Warning> warnings) => [.. warnings.Select(warning => warning.Message)];

    /// <summary>Marks that reorder text would do so in a page too.</summary>
    public static string Safe(string text) => SafeText.Terminal(text);

    public static string Whole(double value) => double.IsFinite(value) ? Text.whole((long)value) : Unknown;

    public static string Count(long count, string noun) => $"{Text.whole(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Decimals(int count, double value) => double.IsFinite(value) ? Text.decimals(count, value) : Unknown;

    public static string Digits(int count, double value) => double.IsFinite(value) ? Text.digits(count, value) : Unknown;

    public static string Percent(double level) => $"{Text.exact(Math.Round(100 * level, 6))}%";

    public static string PlottedNote(int count) => count > MostPlotted ? $" The first {MostPlotted} of {Text.whole(count)} are plotted." : "";

    private static IEnumerable<Fact> DataFacts(Model model)
    {
        if (model.DataName is { } name)
        {
            yield return new("Data", Safe(name));
        }

        yield return new("Rows used", Text.whole(model.Rows));
        if (model.DroppedRows > 0)
        {
            yield return new("Rows dropped for missing values", Text.whole(model.DroppedRows));
        }

        if (model.Observations != model.Rows)
        {
            yield return new("Weighted observations", Text.exact(model.Observations));
        }

        if (model.SuccessLevel is { } level)
        {
            yield return new("Success", Safe($"{model.ResponseName} = {level}"));
        }
    }
}
