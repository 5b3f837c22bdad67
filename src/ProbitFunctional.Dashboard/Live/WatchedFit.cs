using static ProbitFunctional.Dashboard.Wording;

namespace ProbitFunctional.Dashboard;

/// <summary>The states of a fit so far.</summary>
internal sealed class WatchedFit(Model model, StopRule<FitState>? rule) : WatchedRun(model)
{
    private readonly Thinned<IterationPoint> points = new(256);
    private FitState? latest;

    public void Add(FitState state)
    {
        CheckLength(state.Coefficients.Length);
        lock (Gate)
        {
            points.Add(state, IterationPoint.Of);
            latest = state;
            Moved();
        }
    }

    public override Frame Describe(bool isOver)
    {
        FitState? state;
        List<IterationPoint> path;
        lock (Gate)
        {
            (state, path) = (latest, [.. points.Items]);
        }

        Frame frame = About(Model, "model", Banner.Running("Fitting", "The estimates are not final."));
        if (state is null)
        {
            return frame;
        }

        if (path[^1].Iteration != state.Iteration)
        {
            path.Add(IterationPoint.Of(state));
        }

        return frame with
        {
            Gauges =
            [
                new("Iterations", Whole(state.Iteration)),
                new("Log-likelihood", Decimals(3, state.LogLikelihood)),
                new("Absolute change", Digits(2, state.AbsoluteChange)),
                new("Relative change", Digits(2, state.RelativeChange)),
            ],
            Coefficients = EstimateTable.Of("At the latest iteration.", Model.Names, state.Coefficients),
            Iterations = IterationPlots.Of(Model, rule, path),
        };
    }
}
