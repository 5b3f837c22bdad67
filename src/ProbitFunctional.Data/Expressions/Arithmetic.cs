using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>The operators and the functions that need no settings, each with its derivatives.</summary>
internal static class Arithmetic
{
    /// <summary>A function of one number, or a sign before one; null for one that changes nothing.</summary>
    public static Operation? Function(string name) => name switch
    {
        "-" => new((a, _) => -a, (_, _) => -1),
        "!" => new((a, _) => Truth(a, a, a == 0)),
        "log" => new((a, _) => Math.Log(a), (a, _) => 1 / a),
        "log2" => new((a, _) => Math.Log2(a), (a, _) => 1 / (a * Math.Log(2))),
        "log10" => new((a, _) => Math.Log10(a), (a, _) => 1 / (a * Math.Log(10))),
        "log1p" => new((a, _) => Scalars.Log1p(a), (a, _) => 1 / (1 + a)),
        "exp" => new((a, _) => Math.Exp(a), (a, _) => Math.Exp(a)),
        "sqrt" => new((a, _) => Math.Sqrt(a), (a, _) => 0.5 / Math.Sqrt(a)),
        "abs" => new((a, _) => Math.Abs(a), (a, _) => a == 0 ? 0 : Math.CopySign(1, a)),
        "I" or "+" => null,
        _ => throw new ArgumentOutOfRangeException(nameof(name), name, "The parser lets no such function through."),
    };

    public static Operation Operator(string sign) => sign switch
    {
        "+" => new((a, b) => a + b, (_, _) => 1, (_, _) => 1) { OfVectors = (a, b) => a + b },
        "-" => new((a, b) => a - b, (_, _) => 1, (_, _) => -1) { OfVectors = (a, b) => a - b },
        "*" => new((a, b) => a * b, (_, b) => b, (a, _) => a) { OfVectors = (a, b) => a * b },
        "/" => new((a, b) => a / b, (_, b) => 1 / b, (a, b) => -a / b / b) { OfVectors = (a, b) => a / b },
        "^" => new(
            (a, b) => b == 2 ? a * a : Math.Pow(a, b),
            (a, b) => b == 0 ? 0 : b * Math.Pow(a, b - 1),
            (a, b) => a == 0 ? 0 : Math.Pow(a, b) * Math.Log(a)),
        "%%" => new(Remainder, (_, _) => 1, (a, b) => -Quotient(a, b)),
        "%/%" => new(Quotient),
        "pmin" => new(Math.Min, (a, b) => Share(b, a), Share),
        "pmax" => new(Math.Max, Share, (a, b) => Share(b, a)),
        "==" => new((a, b) => Truth(a, b, a == b)),
        "!=" => new((a, b) => Truth(a, b, a != b)),
        "<" => new((a, b) => Truth(a, b, a < b)),
        "<=" => new((a, b) => Truth(a, b, a <= b)),
        ">" => new((a, b) => Truth(a, b, a > b)),
        ">=" => new((a, b) => Truth(a, b, a >= b)),

        // As in R, one side can settle these, so x > 0 & log(x) > 1 has a value in every row.
        "&" => new((a, b) => a == 0 || b == 0 ? 0 : Truth(a, b, true)),
        "|" => new((a, b) => Math.Abs(a) > 0 || Math.Abs(b) > 0 ? 1 : Truth(a, b, false)),
        _ => throw new ArgumentOutOfRangeException(nameof(sign), sign, "The parser lets no such operator through."),
    };

    /// <summary>%in% with a list of numbers.</summary>
    public static Operation Membership(double[] numbers)
    {
        HashSet<double> members = [.. numbers];
        return new((a, _) => Truth(a, a, members.Contains(a)));
    }

    /// <summary>A comparison with a value that is no number stays no number, so that it is reported.</summary>
    private static double Truth(double a, double b, bool holds) => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : holds ? 1 : 0;

    /// <summary>The derivative of max(a, b) by a. At a kink it is the mean of the two sides', as that of abs() is.</summary>
    private static double Share(double a, double b) => a > b ? 1 : a == b ? 0.5 : 0;

    /// <summary>The remainder with the divisor's sign.</summary>
    private static double Remainder(double a, double b) => a % b is var rest && rest * b < 0 ? rest + b : rest;

    private static double Quotient(double a, double b) => Math.Round((a - Remainder(a, b)) / b);
}
