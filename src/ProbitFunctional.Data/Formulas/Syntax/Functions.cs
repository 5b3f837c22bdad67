namespace ProbitFunctional.Formulas;

/// <summary>The functions that a formula may call: their spellings, their parameters, and what to write for those that it may not.</summary>
internal static class Functions
{
    /// <summary>Each function's parameters, in R's order and with R's names. Null stands for any number of unnamed ones.</summary>
    private static readonly Dictionary<string, string[]?> Parameters = new(StringComparer.Ordinal)
    {
        ["I"] = ["x"],
        ["log"] = ["x", "base"],
        ["log2"] = ["x"],
        ["log10"] = ["x"],
        ["log1p"] = ["x"],
        ["exp"] = ["x"],
        ["sqrt"] = ["x"],
        ["abs"] = ["x"],
        ["pmin"] = null,
        ["pmax"] = null,
        ["ifelse"] = ["test", "yes", "no"],
        ["mean"] = ["x", "na.rm"],
        ["scale"] = ["x", "center", "scale"],
        ["poly"] = ["x", "degree", "raw"],
        ["ns"] = ["x", "df", "knots", "intercept", "Boundary.knots"],
        ["cut"] = ["x", "breaks", "labels", "include.lowest", "right", "dig.lab"],
        ["factor"] = ["x", "levels"],
        ["relevel"] = ["x", "ref"],
        ["offset"] = ["object"],
        ["cbind"] = null,
        ["c"] = null,
        ["seq"] = ["from", "to", "by"],
    };

    private static readonly string[] Packages = ["base::", "stats::", "splines::", "np.", "numpy."];

    /// <summary>The function that a spelling stands for, such as factor for as.factor. Any other text is its own.</summary>
    public static string Canonical(string spelling) => spelling switch
    {
        "as.factor" or "C" or "base::as.factor" => "factor",
        "np.minimum" => "pmin",
        "np.maximum" => "pmax",
        "np.where" => "ifelse",
        _ when Array.Find(Packages, package => spelling.StartsWith(package, StringComparison.Ordinal)) is { } package
            && Parameters.ContainsKey(spelling.Remove(0, package.Length)) => spelling.Remove(0, package.Length),
        _ => spelling,
    };

    /// <summary>Whether the parameter takes TRUE or FALSE, so that T and F there are no columns.</summary>
    public static bool IsFlag(string parameter) => parameter is "raw" or "center" or "scale" or "intercept" or "include.lowest" or "right" or "na.rm";

    /// <summary>A checked call's argument for a parameter, without its name and parentheses; null if it has none.</summary>
    public static Node? Argument(this Node call, string parameter) => Match(call).TryGetValue(parameter, out Node? argument) ? argument.Bare : null;

    /// <summary>A checked call's argument for its first parameter.</summary>
    public static Node Subject(this Node call) => call.Argument(Parameters[call.Function]![0])!;

    /// <summary>Checks that the function is known, and that each argument has a parameter.</summary>
    public static void Check(Node call)
    {
        if (!Parameters.TryGetValue(call.Function, out string[]? parameters))
        {
            throw new SyntaxException($"{FormulaPrinter.Brief(call.Text)}() is not a known function. {Alternative(call.Text)}", call.Position, call.Text.Length);
        }

        if (parameters is null)
        {
            if (call.Function != "cbind" && call.Children.FirstOrDefault(child => child.Kind == NodeKind.Argument) is { } named)
            {
                throw new SyntaxException($"{call.Text}() takes no named argument. Remove this one.", named);
            }
        }
        else if (!Match(call).TryGetValue(parameters[0], out _))
        {
            throw new SyntaxException($"{call.Text}() lacks its argument {parameters[0]}. Give it first.", call);
        }
    }

    /// <summary>As in R, named arguments go first, and the others fill the remaining parameters in order.</summary>
    private static Dictionary<string, Node> Match(Node call)
    {
        string[] parameters = Parameters[call.Function]!;
        var matched = new Dictionary<string, Node>(StringComparer.Ordinal);
        foreach (Node argument in call.Children.OrderBy(child => child.Kind != NodeKind.Argument))
        {
            string parameter = argument.Kind == NodeKind.Argument
                ? Named(call, argument, parameters)
                : Array.Find(parameters, name => !matched.ContainsKey(name)) ?? throw new SyntaxException(
                    $"{call.Text}() takes {(parameters.Length == 1 ? "one argument" : $"only {string.Join(", ", parameters)}")}. Remove this one.", argument);
            matched[parameter] = matched.ContainsKey(parameter) ? throw new SyntaxException($"{parameter} is given twice. Remove one.", argument) : argument;
        }

        return matched;
    }

    private static string Named(Node call, Node argument, string[] parameters) =>
        parameters.Length == 1 && (call.Function == "I" || argument.Text != parameters[0]) ? throw new SyntaxException("A single = does not compare. Write == instead.", argument)
        : Array.IndexOf(parameters, argument.Text) >= 0 ? argument.Text
        : throw new SyntaxException(
            $"{call.Text}() has no argument {FormulaPrinter.Brief(FormulaPrinter.Name(argument.Text))}. "
            + (NearestName.Find(argument.Text, parameters) is { } nearest ? $"Did you mean {nearest}?" : $"It takes {string.Join(", ", parameters)}. To compare, write ==."),
            argument);

    private static string Alternative(string spelling) => spelling.Split(':').Last().Replace("np.", "") switch
    {
        "ln" => "Write log() instead.",
        "bs" or "s" or "te" or "rcs" or "cr" or "lo" or "pspline" or "lspline" => "The nearest is a natural cubic spline, as in ns(x, df = 4).",
        "polym" or "pol" => "The nearest is poly(), as in poly(x, 2) * poly(z, 2).",
        "power" or "square" or "pow" => "Write the power inside I(), as in I(x^2).",
        "min" => "The nearest is pmin(), the smaller of two numbers in each row.",
        "max" => "The nearest is pmax(), the larger of two numbers in each row.",
        "clip" => "The nearest are pmin() and pmax(), as in pmin(pmax(x, 0), 50).",
        "sd" or "var" or "std" or "standardize" or "center" or "zscore" => "The nearest is scale(), which subtracts the mean and divides by the standard deviation.",
        "median" or "weighted.mean" or "sum" => "The nearest is mean(). Or write the number itself.",
        "quantile" or "ntile" or "cut2" or "findInterval" or "cut_number" => "The nearest is cut(), with the breaks written out, as in cut(x, c(0, 30, 60, Inf)).",
        "round" or "floor" or "ceiling" or "ceil" or "trunc" => "The nearest is %/%, which rounds down, as in I(x %/% 10). For bands, write cut().",
        "ordered" or "as.ordered" or "as.character" or "as_factor" or "droplevels" or "strata" => "The nearest is factor().",
        "fct_relevel" or "Treatment" or "reorder" => "The nearest is relevel(), as in relevel(g, ref = \"control\").",
        "as.numeric" or "as.integer" or "as.double" or "as.logical" => "The nearest is I(): a comparison counts as 0 or 1 in arithmetic, as in I(1 * (x > 2)).",
        "if_else" or "case_when" or "fifelse" or "sign" => "The nearest is ifelse(), as in ifelse(x > 0, 1, -1).",
        "between" => "Write the comparisons inside I(), as in I(x >= 1 & x <= 2).",
        "interaction" or "paste" => "Join the columns with :, as in a:b.",
        "expm1" => "The nearest is exp(), as in I(exp(x) - 1).",
        "logit" or "qlogis" => "The nearest is log(), as in log(p / (1 - p)).",
        "is.na" => "A row that lacks a value is dropped. To keep it, give the column a value or a level for missing.",
        "Q" => "Put the column's name in backticks.",
        _ when NearestName.Find(spelling, Parameters.Keys) is { } nearest => $"Did you mean {nearest}()?",
        _ => $"The functions are {string.Join(", ", Parameters.Keys)}. If this is a column's name, put it in backticks.",
    };
}
