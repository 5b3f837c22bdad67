namespace ProbitFunctional.Data;

/// <summary>Long work as a task. It has a thread of its own, so that it does not starve the pool that serves requests.</summary>
internal static class Background
{
    /// <summary>
    /// Either token cancels the task at once, whatever the work is doing. The work is given both as one, and ends unseen
    /// at its next look at it.
    /// </summary>
    public static Task<T> Compute<T>(Func<CancellationToken, T> work, CancellationToken first, CancellationToken second) =>
        Run(work, first, second).WaitAsync(second).WaitAsync(first);

    /// <summary>Gives the work a stream whose blocking calls use only the asynchronous ones of this stream. The task ends after its last call.</summary>
    public static Task<T> UseStream<T>(Stream stream, Func<Stream, CancellationToken, T> work, CancellationToken first, CancellationToken second) =>
        Run(token => work(new BlockingStream(stream, token), token), first, second);

    /// <summary>Writes to a stream by its asynchronous methods alone, and flushes it.</summary>
    public static Task Write(Stream stream, Action<Stream> write, CancellationToken cancellationToken) => UseStream(
        stream,
        (blocking, _) =>
        {
            write(blocking);
            blocking.Flush();
            return true;
        },
        cancellationToken,
        CancellationToken.None);

    private static async Task<T> Run<T>(Func<CancellationToken, T> work, CancellationToken first, CancellationToken second)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(first, second);
        CancellationToken token = either.Token;
        try
        {
            return await Task.Factory.StartNew(() => work(token), token, TaskCreationOptions.LongRunning, TaskScheduler.Default).ConfigureAwait(false);
        }
        catch (Exception error) when (token.IsCancellationRequested)
        {
            // Work that is cut short may fail in its own words, and the caller expects the token that it gave.
            throw new OperationCanceledException(null, error, first.IsCancellationRequested ? first : second);
        }
    }
}
