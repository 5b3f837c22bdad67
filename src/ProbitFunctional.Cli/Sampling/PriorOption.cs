using System.CommandLine;
using ProbitFunctional.Cli.Usage;

namespace ProbitFunctional.Cli.Sampling;

/// <summary>--prior.</summary>
internal sealed class PriorOption() : ValueOption(
    "--prior", "PRIOR", $"For every coefficient, the intercept too: {Forms}. Default: weakly informative, scaled to the columns.")
{
    private const string Forms = "normal:MEAN,SD, student-t:DF,MEAN,SCALE or flat";

    /// <summary>Null for the default, which depends on the data.</summary>
    public Prior? Read(ParseResult parsed) => Text(parsed)?.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries) switch
    {
        null => null,
        ["flat"] => Prior.Flat,
        ["normal", var figures] => ParseNumbers(figures) is [double mean, > 0 and double sd]
            ? Prior.Normal(mean, sd)
            : throw Refusal(parsed, "normal:MEAN,SD with an SD above 0, such as normal:0,2.5"),
        ["student-t", var figures] => ParseNumbers(figures) is [> 0 and double freedom, double mean, > 0 and double scale]
            ? Prior.StudentT(freedom, mean, scale)
            : throw Refusal(parsed, "student-t:DF,MEAN,SCALE with DF and SCALE above 0, such as student-t:3,0,2.5"),
        _ => throw Refusal(parsed, Forms),
    };
}
