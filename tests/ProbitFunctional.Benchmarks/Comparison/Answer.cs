using System.Text.Json;

namespace ProbitFunctional.Benchmarks;

/// <summary>One program's result, and the time that it took.</summary>
/// <param name="Name">The program.</param>
/// <param name="Seconds">For a posterior, the time for each effective draw of the worst coefficient.</param>
/// <param name="Estimates">Or the posterior means.</param>
/// <param name="Errors">The standard errors, or the means' Monte Carlo errors; empty if the program gives none.</param>
internal sealed record Answer(string Name, double Seconds, double[] Estimates, double[] Errors)
{
    /// <summary>A peer's script prints a line of JSON for each answer.</summary>
    public static Answer[] OfScript(string script, params string[] arguments)
    {
        // Debian's packages serve Debian's Python, which need not be the first on the path.
        string python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
        string printed = Programs.Run(
            script.EndsWith(".py", StringComparison.Ordinal) ? python : "Rscript",
            [Path.Combine(AppContext.BaseDirectory, "Comparison", script), .. arguments]);
        return [.. printed.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonSerializer.Deserialize<Answer>(line)!)];
    }

    public static Answer OfFit(Func<Fit> fit)
    {
        (double seconds, Coefficient[] found) = Timing.Median(() => fit().Coefficients.ToArray());
        return new("", seconds, [.. found.Select(c => c.Estimate)], [.. found.Select(c => c.StdError)]);
    }
}
