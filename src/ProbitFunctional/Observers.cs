namespace ProbitFunctional;

/// <summary>Shows a run to the observer of its options, which is told exactly once how the run ended.</summary>
internal static class Observers
{
    /// <summary>Runs to a result. Once <paramref name="abandon"/> is cancelled, the next state ends the run with no result.</summary>
    public static TResult Run<T, TResult>(IObserver<T>? observer, Func<Action<T>, TResult> run, CancellationToken abandon)
    {
        TResult result;
        try
        {
            result = run(state =>
            {
                abandon.ThrowIfCancellationRequested();
                observer?.OnNext(state);
            });
            abandon.ThrowIfCancellationRequested();
        }
        catch (Exception error) when (observer is not null)
        {
            observer.OnError(error);
            throw;
        }

        observer?.OnCompleted();
        return result;
    }

    /// <summary>The same lazy sequence. A reader who leaves it early completes it for the observer.</summary>
    public static IEnumerable<T> ShownTo<T>(this IEnumerable<T> states, IObserver<T>? observer) => observer is null ? states : Show(states, observer);

    private static IEnumerable<T> Show<T>(IEnumerable<T> states, IObserver<T> observer)
    {
        IEnumerator<T>? source = null;
        bool hasFailed = false;
        bool Advance()
        {
            try
            {
                source ??= states.GetEnumerator();
                if (!source.MoveNext())
                {
                    return false;
                }

                observer.OnNext(source.Current);
                return true;
            }
            catch (Exception error)
            {
                hasFailed = true;
                observer.OnError(error);
                throw;
            }
        }

        try
        {
            while (Advance())
            {
                yield return source!.Current;
            }
        }
        finally
        {
            source?.Dispose();
            if (!hasFailed)
            {
                observer.OnCompleted();
            }
        }
    }
}
