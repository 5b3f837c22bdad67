namespace ProbitFunctional.Cli.Streams;

/// <summary>Hands each value of a run to an action, on the run's thread. Unlike Rx's own, it loads no library.</summary>
internal sealed class Observer<T>(Action<T> see) : IObserver<T>, IProgress<T>
{
    public void OnNext(T value) => see(value);

    public void Report(T value) => see(value);

    // The run's caller gets its error and its end.
    public void OnError(Exception error)
    {
    }

    public void OnCompleted()
    {
    }
}
