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
        string folder = Path.Combine(Environment.GetEnvironmentVariable("PEERS") ?? throw new InvalidOperationException("Set PEERS to the conda environment of the peers."), "bin");
        string program = Path.Combine(folder, script == "peers.py" ? "python" : "Rscript");
        string printed = Programs.Run(program, [Path.Combine(AppContext.BaseDirectory, "Comparison", script), .. arguments]);
        return [.. printed.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonSerializer.Deserialize<Answer>(line)!)];
    }

    public static Answer OfFit(Func<Fit> fit)
    {
        (double seconds, Coefficient[] found) = Timing.Median(() => fit().Coefficients.ToArray());
        return new("", seconds, [.. found.Select(c => c.Estimate)], [.. found.Select(c => c.StdError)]);
    }
}
