using System.CommandLine;
using ProbitFunctional.Cli.Usage;

namespace ProbitFunctional.Cli.Fitting;

/// <summary>The options that say how to find the estimates and their errors.</summary>
internal sealed class FitArguments
{
    /// <summary>In the order of <see cref="Method"/>.</summary>
    public static readonly string[] Methods = ["auto", "fisher", "irls", "newton", "firth"];

    /// <summary>In the order of <see cref="StandardErrors"/>.</summary>
    public static readonly string[] Errors = ["expected", "observed", "hc0", "hc1", "hc3", "cluster", "design"];

    private const string ClusterPrefix = "cluster:";
    private const double DefaultTolerance = 1e-8;
    private const int DefaultIterations = 1000;

    private readonly ChoiceOption method = new("--method", "The step", Methods[..^1]);
    private readonly Flag firth = new("--firth", "Use Firth's method, whose estimates are finite under separation.");
    private readonly ValueOption start = new("--start", "B0,B1,...", "The coefficients to start from, the intercept first.");
    private readonly ValueOption maxIterations = new("--max-iterations", "N", "The most steps to take. Default: 1000.");
    private readonly ChoiceOption stop = new("--stop", "The change that --tolerance bounds", "absolute", "relative", "modified-relative", "loglik");
    private readonly ValueOption tolerance = new("--tolerance", "T", "Stop at a change below T (1e-8 with --stop alone). With neither, the fit runs to the default accuracy.");
    private readonly ChoiceOption errors = new("--se", "The standard errors", [.. Errors[..^2], $"{ClusterPrefix}COLUMN"]);

    public Option[] Options => [method, firth, start, maxIterations, stop, tolerance, errors];

    /// <summary>The column that --se names, or null.</summary>
    public string? Cluster(ParseResult parsed) =>
        errors.Text(parsed) is { } text && text.Length > ClusterPrefix.Length && text.StartsWith(ClusterPrefix, StringComparison.OrdinalIgnoreCase)
            ? text[ClusterPrefix.Length..]
            : null;

    public FitOptions Read(ParseResult parsed) => new()
    {
        Method = (firth.IsGiven(parsed), (Method)method.Index(parsed)) switch
        {
            (false, var chosen) => chosen,
            (true, Method.Auto) => Method.Firth,
            _ => throw new BadInputException($"--firth takes steps of its own, so it cannot go with --method {method.Text(parsed)}. Leave out one of them."),
        },
        Start = start.Numbers(parsed, _ => true, "numbers between commas, such as 0,-1.5,2"),
        Stop = Criterion(parsed).Or(Stop.After(maxIterations.Count(parsed, least: 0) ?? DefaultIterations)),
        StandardErrors = Cluster(parsed) is null ? (StandardErrors)errors.Index(parsed) : StandardErrors.Clustered,
    };

    private StopRule<FitState> Criterion(ParseResult parsed)
    {
        if (!stop.IsGiven(parsed) && !tolerance.IsGiven(parsed))
        {
            return Stop.Accurate;
        }

        double bound = tolerance.Positive(parsed) ?? DefaultTolerance;
        return stop.Index(parsed) switch
        {
            0 => Stop.Absolute(bound),
            1 => Stop.Relative(bound),
            2 => Stop.ModifiedRelative(bound),
            _ => Stop.LogLikelihood(bound),
        };
    }
}
