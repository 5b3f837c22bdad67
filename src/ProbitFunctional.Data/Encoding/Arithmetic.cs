using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>An expression's values in a frame's rows, and its derivatives by one column. Null derivatives are zero.</summary>
internal readonly record struct Dual(double[] Values, double[]? Slopes);

/// <summary>Evaluates the expressions of a formula column by column, and differentiates them by the chain rule.</summary>
/// <param name="frame">The rows.</param>
/// <param name="by">The column to differentiate by, if any.</param>
internal readonly struct Arithmetic(Frame frame, string? by)
{
    private delegate double Rule(double a, double b);

    /// <summary>Whether the expression's values are TRUE and FALSE.</summary>
    public static bool IsLogical(Node node) => node.Kind switch
    {
        NodeKind.Prefix => node.Text == "!",
        NodeKind.Chain => node.Operators[0].Text is "==" or "!=" or "<" or "<=" or ">" or ">=" or "&" or "|",
        _ => false,
    };

    /// <summary>The columns that an expression has a derivative by: all but those that only act through a step.</summary>
    public static IEnumerable<string> SmoothColumns(Node node) =>
        node.Kind == NodeKind.Name ? [node.Text]
        : IsLogical(node) || node.Operators is [.., { Text: "%/%" }] ? []
        : node.Children.SelectMany(SmoothColumns);

    /// <summary>The columns that an expression reads as numbers: all but those that it only compares with text.</summary>
    public static IEnumerable<string> NumericColumns(Node node) =>
        node.Kind == NodeKind.Name ? [node.Text] : TextOf(node) is null ? node.Children.SelectMany(NumericColumns) : [];

    public Dual Evaluate(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.Name:
                return new(frame.Numbers(node.Text), node.Text == by ? frame.Ones : null);
            case NodeKind.Number or NodeKind.Logical:
                return new(frame.Filled(node.Number), null);
            case NodeKind.Chain when TextOf(node) is { } text:
                double[] matches = frame.Matches(node.Names().First().Text, text);
                return new(node.Operators[0].Text == "==" ? matches : Map(matches, matches, (a, _) => 1 - a), null);
            case NodeKind.Chain:
                Dual result = Evaluate(node.Children[0]);
                for (int i = 1; i < node.Children.Count; i++)
                {
                    result = Apply(node.Operators[i - 1].Text, result, Evaluate(node.Children[i]));
                }

                return result;
            default:
                return Apply(node.Text, Evaluate(node.Children[0]));
        }
    }

    private static string? TextOf(Node node) =>
        node.Kind == NodeKind.Chain ? node.Children.FirstOrDefault(side => side.Bare.Kind == NodeKind.Quoted)?.Bare.Text : null;

    /// <summary>A comparison with a value that is no number stays no number, so that it is reported.</summary>
    private static double Truth(double a, double b, bool holds) => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : holds ? 1 : 0;

    private Dual Apply(string function, Dual x) => function switch
    {
        "-" => Function(x, (a, _) => -a, (_, _) => -1),
        "!" => Function(x, (a, _) => Truth(a, a, a == 0), null),
        "log" => Function(x, (a, _) => Math.Log(a), (a, _) => 1 / a),
        "log2" => Function(x, (a, _) => Math.Log2(a), (a, _) => 1 / (a * Math.Log(2))),
        "log10" => Function(x, (a, _) => Math.Log10(a), (a, _) => 1 / (a * Math.Log(10))),

        // The ratio undoes the rounding of 1 + a (Goldberg 1991, theorem 4), which double.LogP1 does not.
        "log1p" => Function(x, (a, _) => 1 + a == 1 ? a : Math.Log(1 + a) * (a / (1 + a - 1)), (a, _) => 1 / (1 + a)),
        "exp" => Function(x, (a, _) => Math.Exp(a), (a, _) => Math.Exp(a)),
        "sqrt" => Function(x, (a, _) => Math.Sqrt(a), (a, _) => 0.5 / Math.Sqrt(a)),
        "abs" => Function(x, (a, _) => Math.Abs(a), (a, _) => a == 0 ? 0 : Math.CopySign(1, a)),
        _ => x,
    };

    private Dual Apply(string sign, Dual x, Dual y) => sign switch
    {
        "+" => Operation(x, y, (a, b) => a + b, (_, _) => 1, (_, _) => 1),
        "-" => Operation(x, y, (a, b) => a - b, (_, _) => 1, (_, _) => -1),
        "*" => Operation(x, y, (a, b) => a * b, (_, b) => b, (a, _) => a),
        "/" => Operation(x, y, (a, b) => a / b, (_, b) => 1 / b, (a, b) => -a / b / b),
        "^" => Operation(
            x,
            y,
            (a, b) => b == 2 ? a * a : Math.Pow(a, b),
            (a, b) => b == 0 ? 0 : b * Math.Pow(a, b - 1),
            (a, b) => a == 0 ? 0 : Math.Pow(a, b) * Math.Log(a)),
        "%%" => Operation(x, y, Remainder, (_, _) => 1, (a, b) => -Quotient(a, b)),
        "%/%" => Operation(x, y, Quotient),
        "==" => Operation(x, y, (a, b) => Truth(a, b, a == b)),
        "!=" => Operation(x, y, (a, b) => Truth(a, b, a != b)),
        "<" => Operation(x, y, (a, b) => Truth(a, b, a < b)),
        "<=" => Operation(x, y, (a, b) => Truth(a, b, a <= b)),
        ">" => Operation(x, y, (a, b) => Truth(a, b, a > b)),
        ">=" => Operation(x, y, (a, b) => Truth(a, b, a >= b)),
        "&" => Operation(x, y, (a, b) => Truth(a, b, a != 0 && b != 0)),
        _ => Operation(x, y, (a, b) => Truth(a, b, a != 0 || b != 0)),
    };

    /// <summary>The remainder with the divisor's sign.</summary>
    private static double Remainder(double a, double b) => a % b is var rest && rest * b < 0 ? rest + b : rest;

    private static double Quotient(double a, double b) => Math.Round((a - Remainder(a, b)) / b);

    private Dual Function(Dual x, Rule value, Rule? slope) => Operation(x, new(x.Values, null), value, slope);

    private Dual Operation(Dual x, Dual y, Rule value, Rule? byFirst = null, Rule? bySecond = null)
    {
        double[]? first = Chained(x.Slopes, x, y, byFirst), second = Chained(y.Slopes, x, y, bySecond);
        return new(Map(x.Values, y.Values, value), first is null || second is null ? first ?? second : Map(first, second, (a, b) => a + b));
    }

    // An argument that does not move in a row moves nothing, even where the function is infinitely steep.
    private double[]? Chained(double[]? inner, Dual x, Dual y, Rule? outer) =>
        inner is null || outer is null ? null : Map(inner, Map(x.Values, y.Values, outer), (a, b) => a == 0 ? 0 : a * b);

    private double[] Map(double[] left, double[] right, Rule rule)
    {
        var result = new double[Tile.Capacity];
        for (int i = 0, rows = frame.Rows; i < rows; i++)
        {
            result[i] = rule(left[i], right[i]);
        }

        return result;
    }
}
