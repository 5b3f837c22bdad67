using System.Globalization;
using System.Text;

namespace ProbitFunctional.Formulas;

/// <summary>Prints formulas with R's spacing, so that coefficients get R's names. What it prints parses to the same tree.</summary>
internal static class FormulaPrinter
{
    private const int LongestInMessage = 120;

    public static string Print(Node node) => Append(new StringBuilder(), node).ToString();

    /// <summary>A column's name as a formula must spell it: in backticks if need be.</summary>
    public static string Name(string name) => Lexer.IsPlainName(name) ? name : Enclose(name, '`');

    /// <summary>Text in double quotes, with its control characters escaped.</summary>
    public static string Quote(string text) => Enclose(text, '"');

    /// <summary>Text cut to a length that suits a message.</summary>
    public static string Brief(string text) => text.Length <= LongestInMessage ? text : text.Remove(LongestInMessage) + "...";

    /// <summary>The shortest digits that give the number back, in fixed or scientific notation, whichever is narrower.</summary>
    public static string Number(double value)
    {
        if (value <= 0)
        {
            return value == 0 ? "0" : "-" + Number(-value);
        }

        if (double.IsInfinity(value))
        {
            return "Inf";
        }

        string[] parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        string[] halves = parts[0].Split('.');
        string padded = string.Concat(halves);
        string digits = padded.Trim('0');

        // The value is 0.digits × 10^point.
        int point = halves[0].Length - (padded.Length - padded.TrimStart('0').Length)
            + (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0);
        string plain = point <= 0 ? "0." + new string('0', -point) + digits
            : point >= digits.Length ? digits.PadRight(point, '0')
            : digits.Insert(point, ".");
        string scientific = (digits.Length > 1 ? digits.Insert(1, ".") : digits)
            + (point > 0 ? "e+" : "e-") + Math.Abs(point - 1).ToString("00", CultureInfo.InvariantCulture);
        return plain.Length <= scientific.Length ? plain : scientific;
    }

    private static StringBuilder Append(StringBuilder text, Node node) => node.Kind switch
    {
        NodeKind.Name => text.Append(Name(node.Text)),
        NodeKind.Number => text.Append(Number(node.Number)),
        NodeKind.Quoted => text.Append(Quote(node.Text)),
        NodeKind.Prefix => Append(text.Append(node.Text), node.Children[0]),
        NodeKind.Argument => Append(text.Append(Name(node.Text)).Append(" = "), node.Children[0]),
        NodeKind.Parentheses or NodeKind.Call => Join(text.Append(node.Text).Append('('), node, _ => ", ").Append(')'),
        NodeKind.Chain => Join(text, node, i => Spaced(node.Operators[i].Text)),
        _ => text.Append(node.Text),
    };

    private static string Spaced(string sign) => sign is ":" or "^" or "/" or "%%" or "%/%" ? sign : $" {sign} ";

    private static StringBuilder Join(StringBuilder text, Node parent, Func<int, string> separator)
    {
        Append(text, parent.Children[0]);
        for (int i = 1; i < parent.Children.Count; i++)
        {
            Append(text.Append(separator(i - 1)), parent.Children[i]);
        }

        return text;
    }

    private static string Enclose(string value, char quote)
    {
        var text = new StringBuilder().Append(quote);
        foreach (char c in value)
        {
            _ = c == quote || c == '\\' ? text.Append('\\').Append(c)
                : char.IsControl(c) ? text.Append(@"\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture))
                : text.Append(c);
        }

        return text.Append(quote).ToString();
    }
}
