namespace ProbitFunctional.Formulas;

/// <summary>What the functions need beside their data: degrees, knots, breaks, levels and flags.</summary>
internal static class SettingRules
{
    public static void Check(Node call)
    {
        Functions.Check(call);
        switch (call.Function)
        {
            case "pmin" or "pmax":
                Require(call.Children.Count > 1, call, $"{call.Text}() takes two numbers or more, as in {call.Text}(x, 50).");
                break;
            case "ifelse":
                Require(call.Children.Count == 3, call, $"{call.Text}() takes a condition and two outcomes, as in {call.Text}(x > 0, log(x), 0).");
                break;
            case "relevel":
                Require(Literals.Level(call.Argument("ref")) is not null, call, "relevel() takes a category and a level in quotes, as in relevel(group, ref = \"control\").");
                break;
            case "factor":
                Setting(call, "levels", node => AreDistinct(Literals.Levels(node)), "a list without repeats, as in c(\"low\", \"high\"). For the reference alone, write relevel()");
                break;
            case "mean":
                Require(call.Children.Count(child => child.Kind != NodeKind.Argument) <= 1, call, "mean() takes one column, and averages it over the rows. For a mean of two columns, write I((a + b) / 2).");
                Flags(call, "na.rm");
                break;
            case "scale":
                Setting(call, "center", node => Literals.Flag(node) is not null || Literals.Number(node) is not null, "TRUE, FALSE or a number");
                Setting(call, "scale", node => Literals.Flag(node) is not null || Literals.Number(node) > 0, "TRUE, FALSE or a number above 0");
                break;
            case "poly":
                Require(call.Argument("raw")?.Kind != NodeKind.Name, call, "poly() takes one column. For two, write poly(x, 2) * poly(z, 2).");
                Whole(call, "degree", 1, FormulaLimits.Degree);
                Flags(call, "raw");
                break;
            case "ns":
                CheckSpline(call);
                break;
            case "cut":
                CheckCut(call);
                break;
        }
    }

    private static void CheckSpline(Node call)
    {
        static bool AreFinite(double[]? numbers) => numbers?.Any(double.IsInfinity) == false;
        Flags(call, "intercept");
        Whole(call, "df", Literals.Flag(call.Argument("intercept")) == true ? 2 : 1, FormulaLimits.Knots);
        Setting(call, "knots", node => Literals.Numbers(node) is { Length: <= FormulaLimits.Knots } knots && AreFinite(knots), $"up to {FormulaLimits.Knots} numbers, as in c(30, 50)");
        Setting(call, "Boundary.knots", node => Literals.Numbers(node) is { Length: 2 } ends && AreFinite(ends) && AreDistinct(ends), "two different numbers, as in c(18, 90)");
        Require(call.Argument("df") is null || call.Argument("knots") is null, call, "The knots settle the degrees of freedom, so df would be ignored. Give only one of the two.");
    }

    private static void CheckCut(Node call)
    {
        const string Need = "a number of intervals from 2, or different numbers, as in c(0, 30, 60, Inf)";
        double[]? breaks = Literals.Numbers(call.Argument("breaks"));
        Require(call.Argument("breaks") is not null, call, $"cut() needs its breaks: {Need}.");
        foreach (Node inner in call.Argument("breaks")!.Descendants().Where(node => node.Kind == NodeKind.Call))
        {
            Functions.Check(inner);
        }

        Setting(call, "breaks", _ => breaks?.Length == 1 ? IsWhole(breaks[0], 2, FormulaLimits.Terms) : AreDistinct(breaks), Need);
        int intervals = breaks!.Length == 1 ? (int)breaks[0] : breaks.Length - 1;
        Setting(call, "labels", node => Literals.Levels(node)?.Length == intervals, $"{intervals} texts, one for each interval, as in c(\"young\", \"old\")");
        Flags(call, "include.lowest", "right");
        Whole(call, "dig.lab", 1, 15);
    }

    private static bool AreDistinct<T>(T[]? values) => values is not null && values.Distinct().Count() == values.Length;

    private static bool IsWhole(double? number, int least, int most) => number >= least && number <= most && number % 1 == 0;

    private static void Whole(Node call, string parameter, int least, int most) =>
        Setting(call, parameter, node => IsWhole(Literals.Number(node), least, most), $"a whole number from {least} to {most}");

    private static void Flags(Node call, params string[] parameters) =>
        Array.ForEach(parameters, parameter => Setting(call, parameter, node => Literals.Flag(node) is not null, "TRUE or FALSE"));

    private static void Setting(Node call, string parameter, Func<Node, bool> isAllowed, string need)
    {
        if (call.Argument(parameter) is { } argument)
        {
            Require(isAllowed(argument), argument, $"In {call.Text}(), {parameter} must be {need}.");
        }
    }

    private static void Require(bool condition, Node place, string message)
    {
        if (!condition)
        {
            throw new SyntaxException(message, place);
        }
    }
}
