namespace ProbitFunctional;

/// <summary>The two observers of a run's options, as one observer of its rounds.</summary>
internal sealed class RoundObserver(IObserver<Draw>? draws, IObserver<RunningSummary>? summaries) : IObserver<Run>
{
    public static RoundObserver? Of(SampleOptions options) =>
        options is { DrawObserver: null, SummaryObserver: null } ? null : new(options.DrawObserver, options.SummaryObserver);

    public void OnNext(Run value)
    {
        foreach (Draw draw in draws is null ? [] : Runs.draws(value))
        {
            draws!.OnNext(draw);
        }

        summaries?.OnNext(value.summary);
    }

    public void OnError(Exception error)
    {
        draws?.OnError(error);
        summaries?.OnError(error);
    }

    public void OnCompleted()
    {
        draws?.OnCompleted();
        summaries?.OnCompleted();
    }
}
