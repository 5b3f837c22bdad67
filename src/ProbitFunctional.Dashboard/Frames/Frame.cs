namespace ProbitFunctional.Dashboard;

/// <summary>A whole page as data. A report holds one, and the live page gets a new one whenever the run has moved.</summary>
internal sealed record Frame(string Title, string? Formula, Banner Verdict)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<Gauge> Gauges { get; init; } = [];

    public IReadOnlyList<Fact> Facts { get; init; } = [];

    public EstimateTable? Coefficients { get; init; }

    public EstimateTable? Effects { get; init; }

    public EstimateTable? Margins { get; init; }

    public EstimateTable? Doses { get; init; }

    public CurvePlot? Curve { get; init; }

    public IterationPlots? Iterations { get; init; }

    public ChainPlots? Chains { get; init; }

    public IReadOnlyList<CalibrationGroup>? Calibration { get; init; }
}

/// <summary>The verdict at the top of a page.</summary>
internal sealed record Banner(string Status, string Headline, string Message)
{
    public static Banner Running(string headline, string message) => new("running", headline, message);

    public static Banner Of(Status status, string converged, string message) => status switch
    {
        ProbitFunctional.Status.Converged => new("converged", converged, message),
        ProbitFunctional.Status.Separated => new("separated", "Separated: do not rely on these numbers", message),
        _ => new("not-converged", "Not converged: do not rely on these numbers", message),
    };

    /// <summary>Only a message about bad input is written for users. Any other may tell a visitor about the server.</summary>
    public static Banner Failed(Exception error) =>
        new("failed", "The run failed", error is BadInputException ? error.Message : $"It ended with an error ({error.GetType().Name}).");
}

/// <summary>A figure to watch, with what it should be. Progress is a share from 0 to 1.</summary>
internal sealed record Gauge(string Label, string Value, string Target = "", bool? IsMet = null, double? Progress = null);

internal sealed record Fact(string Label, string Value);

/// <summary>A result's page in two stages, since the details pass over the rows and may take a while.</summary>
internal sealed record ResultPage(Func<Frame> Outline, Func<Frame, Frame> AddDetails)
{
    public Frame Whole() => AddDetails(Outline());
}
