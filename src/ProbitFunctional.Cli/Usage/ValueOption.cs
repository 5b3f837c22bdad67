using System.CommandLine;
using System.Globalization;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Usage;

/// <summary>An option with one value. The value is read here, not by the parser, so that a refusal says what is needed.</summary>
internal class ValueOption : Option<string>
{
    public ValueOption(string name, string placeholder, string description)
        : base(name)
    {
        HelpName = placeholder;
        Description = description;
    }

    /// <summary>The value as it was typed. This and the other readers give null if the option is absent.</summary>
    public string? Text(ParseResult parsed) => parsed.GetValue(this);

    public bool IsGiven(ParseResult parsed) => Text(parsed) is not null;

    public long? Whole(ParseResult parsed, long least, long most)
    {
        if (Text(parsed) is not { } text)
        {
            return null;
        }

        // A decimal holds every long, and reads 1e5.
        return decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) && decimal.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw Refusal(parsed, string.Create(CultureInfo.InvariantCulture, $"a whole number from {least} to {most}"));
    }

    public int? Count(ParseResult parsed, int least) => (int?)Whole(parsed, least, int.MaxValue);

    public double? Positive(ParseResult parsed) => Number(parsed, value => value > 0, "a number above 0");

    public double? Number(ParseResult parsed, Func<double, bool> isAllowed, string need) => Numbers(parsed, isAllowed, need) switch
    {
        null => null,
        [double value] => value,
        _ => throw Refusal(parsed, $"{need}, with a point as its decimal mark"),
    };

    public double[]? Numbers(ParseResult parsed, Func<double, bool> isAllowed, string need) => Text(parsed) is not { } text
        ? null
        : ParseNumbers(text) is { } values && Array.TrueForAll(values, value => isAllowed(value)) ? values : throw Refusal(parsed, need);

    /// <summary>Finite numbers between commas, or null if the text is anything else.</summary>
    public static double[]? ParseNumbers(string text)
    {
        string[] parts = text.Split(',');
        var values = new double[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            // Numbers pasted from a document often have a typographic minus.
            if (!double.TryParse(parts[i].Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out values[i]) || !double.IsFinite(values[i]))
            {
                return null;
            }
        }

        return values;
    }

    public BadInputException Refusal(ParseResult parsed, string need) => new($"{Name} is {SafeText.Quote(Text(parsed) ?? "")}, but it must be {need}.");
}
