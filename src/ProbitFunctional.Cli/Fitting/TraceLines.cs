using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Fitting;

/// <summary>The lines of --trace. Their widths are fixed, since each is printed before the next is known.</summary>
internal sealed class TraceLines(IReadOnlyList<string> names)
{
    /// <summary>A sign, seven digits, a point and an exponent.</summary>
    private const int NumberWidth = 13;

    /// <summary>More would wrap on any screen.</summary>
    private const int MostCoefficients = 12;

    private readonly string[] titles = [.. names.Take(MostCoefficients).Select(SafeText.Name)];

    /// <summary>A state's line, under the titles if it is the first.</summary>
    public string Of(FitState state)
    {
        bool isStart = state.Iteration == 0;
        string line = Line(
            Text.whole(state.Iteration),
            Text.digits(10, state.LogLikelihood),
            isStart ? "" : Text.digits(3, state.AbsoluteChange),
            isStart ? "" : Text.whole(state.Halvings),
            state.Coefficients.Select(value => Text.digits(7, value)));
        string others = names.Count > titles.Length ? $"  (and {Text.whole(names.Count - titles.Length)} more)" : "";
        return isStart ? $"{Line("Iteration", "Log-likelihood", "Max change", "Halvings", titles)}{others}\n{line}" : line;
    }

    private string Line(string iteration, string logLikelihood, string change, string halvings, IEnumerable<string> coefficients) =>
        $"{iteration,9}  {logLikelihood,16}  {change,10}  {halvings,8}"
        + string.Concat(coefficients.Zip(titles, (cell, title) => " " + cell.PadLeft(Math.Max(NumberWidth, title.Length + 1))));
}
