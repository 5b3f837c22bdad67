namespace ProbitFunctional.Dashboard;

/// <summary>What the plots need of a state, which itself holds a p × p matrix.</summary>
internal sealed record IterationPoint(int Iteration, double LogLikelihood, double[] Changes, double[] Coefficients)
{
    public static IterationPoint Of(FitState state) => new(
        state.Iteration,
        state.LogLikelihood,
        [.. IterationPlots.Measures.Select(measure => measure.Of(state))],
        [.. state.Coefficients.Take(Wording.MostPlotted)]);
}

internal sealed record ChangeSeries(string Name, double[] Values, double[] Tolerances);

internal sealed record PathSeries(string Name, double[] Values);

/// <summary>How a fit approached its maximum.</summary>
internal sealed record IterationPlots(string Note, int[] Iterations, double[] LogLikelihood, ChangeSeries[] Changes, PathSeries[] Paths)
{
    private const int AlwaysShown = 3;

    /// <summary>After the first three, a measure is shown only if the rule tests it.</summary>
    public static readonly Measure[] Measures =
    [
        new("Absolute", state => state.AbsoluteChange, Criterion.AbsoluteChange),
        new("Relative", state => state.RelativeChange, Criterion.RelativeChange),
        new("Modified relative", state => state.ModifiedRelativeChange, Criterion.ModifiedRelativeChange),
        new("Log-likelihood", state => state.LogLikelihoodChange, Criterion.LogLikelihoodChange),
        new("Score", state => state.ScoreSize, Criterion.Score),
        new("Distance left", state => state.distance, Criterion.DistanceToMaximum),
    ];

    public static IterationPlots Of(Model model, StopRule<FitState>? stop, IReadOnlyList<IterationPoint> points)
    {
        double[] Tolerances(Criterion criterion) => stop?.Thresholds(criterion) ?? [];
        string note = string.Concat(
            "The small plots are the coefficients' paths.",
            Tolerances(Criterion.DistanceToMaximum).Length > 0 ? " The default rule tests the distance left to the maximum, as a share of an estimate or of its standard error." : "",
            points[^1].Iteration - points[0].Iteration >= points.Count ? $" {Wording.Whole(points.Count)} of the iterations are drawn." : "",
            Wording.PlottedNote(model.Names.Length));
        return new(
            note,
            [.. points.Select(point => point.Iteration)],
            [.. points.Select(point => point.LogLikelihood)],
            [
                .. Measures
                    .Select((measure, k) => new ChangeSeries(measure.Name, [.. points.Select(point => point.Changes[k])], Tolerances(measure.Criterion)))
                    .Where((series, k) => k < AlwaysShown || series.Tolerances.Length > 0),
            ],
            [
                .. model.Names.Take(Wording.MostPlotted)
                    .Select((name, j) => new PathSeries(Wording.Safe(name), [.. points.Select(point => point.Coefficients[j])]))
                    .Where(path => !double.IsNaN(path.Values[0])),
            ]);
    }

    internal sealed record Measure(string Name, Func<FitState, double> Of, Criterion Criterion);
}
