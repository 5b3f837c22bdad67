namespace ProbitFunctional.Tests.Services;

/// <summary>An observer that keeps what it is shown, and how it was told that the run had ended.</summary>
internal sealed class Recorder<T>(Action<T>? onNext = null) : IObserver<T>
{
    private readonly TaskCompletionSource<Exception?> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public List<T> Values { get; } = [];

    /// <summary>The error, or null after completion.</summary>
    public Task<Exception?> Ended => ended.Task.WaitAsync(TimeSpan.FromMinutes(1));

    public void OnNext(T value)
    {
        Values.Add(value);
        onNext?.Invoke(value);
    }

    // SetResult throws if the end is told twice.
    public void OnError(Exception error) => ended.SetResult(error);

    public void OnCompleted() => ended.SetResult(null);
}
