using System.Globalization;

namespace ProbitFunctional.Formulas;

/// <summary>The intervals of cut(), with R's ends and R's labels.</summary>
/// <param name="cut">The call.</param>
/// <param name="breaks">The ends, in rising order.</param>
internal sealed class Intervals(Node cut, double[] breaks)
{
    private const int MostDigits = 17;

    private readonly bool isRightClosed = Literals.Flag(cut.Argument("right")) ?? true;
    private readonly bool hasBothEnds = Literals.Flag(cut.Argument("include.lowest")) ?? false;

    public string[] Labels => Literals.Levels(cut.Argument("labels")) ?? Ranges();

    /// <summary>Breaks of equal spacing, with the outer two moved out by a thousandth of the range.</summary>
    public static double[] EqualBreaks(double least, double most, int count)
    {
        double range = most - least;
        return [least - (range / 1000), .. Enumerable.Range(1, count - 1).Select(i => least + (i * (range / count))), most + (range / 1000)];
    }

    /// <summary>The interval that holds a number, from 0; NaN if none does.</summary>
    public double Find(double value)
    {
        int place = Array.BinarySearch(breaks, value), last = breaks.Length - 2;
        int interval = place < 0 ? ~place - 1 : isRightClosed ? place - 1 : place;
        interval = place >= 0 && hasBothEnds ? Math.Clamp(interval, 0, last) : interval;
        return interval >= 0 && interval <= last ? interval : double.NaN;
    }

    /// <summary>C's %g, which is also .NET's g but for the spelling of infinity.</summary>
    private static string Show(double end, int digits) =>
        double.IsInfinity(end) ? FormulaPrinter.Number(end) : (end + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture);

    private string[] Ranges()
    {
        int fewest = (int)(Literals.Number(cut.Argument("dig.lab")) ?? 3), last = breaks.Length - 2;
        string[] ends = [];
        for (int digits = fewest; digits <= MostDigits && ends.Distinct().Count() < breaks.Length; digits++)
        {
            ends = Array.ConvertAll(breaks, end => Show(end, digits));
        }

        return [.. Enumerable.Range(0, last + 1).Select(i =>
            $"{(!isRightClosed || (hasBothEnds && i == 0) ? '[' : '(')}{ends[i]},{ends[i + 1]}{(isRightClosed || (hasBothEnds && i == last) ? ']' : ')')}")];
    }
}
