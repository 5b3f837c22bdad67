using System.Globalization;
using System.Text.RegularExpressions;

namespace ProbitFunctional.Dashboard;

/// <summary>A stop rule is a function with a name, so its tolerances are known only from the name, which has them exactly.</summary>
internal static partial class RuleText
{
    /// <summary>The numbers that follow these words in the rule's parts, as in "(absolute change below 1E-06 or …)".</summary>
    public static IEnumerable<double> Targets(string rule, string words) =>
        from part in Joints().Split(rule)
        where part.StartsWith($"{words} ", StringComparison.Ordinal)
        let number = LeadingNumber().Match(part[(words.Length + 1)..])
        where number.Success
        select double.Parse(number.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"[()]| or | and ")]
    private static partial Regex Joints();

    [GeneratedRegex(@"^[0-9]+(\.[0-9]+)?(E[-+][0-9]+)?")]
    private static partial Regex LeadingNumber();
}
