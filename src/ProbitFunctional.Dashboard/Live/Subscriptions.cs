using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Linq;

namespace ProbitFunctional.Dashboard;

/// <summary>The page as an ordinary subscriber.</summary>
internal static class Subscriptions
{
    /// <summary>
    /// Subscribes on a new thread, where a cold stream then does its work. This returns once the subscription stands,
    /// so a hot stream loses nothing. The task ends with the stream, or when the run is stopped.
    /// </summary>
    public static Task Follow<T>(IObservable<T> stream, WatchedRun run, Action<T> record)
    {
        var subscribed = new TaskCompletionSource();
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        void Fail(Exception error)
        {
            run.Finish(Banner.Failed(error));
            ended.TrySetException(error);
        }

        void Complete()
        {
            const string Advice = "A stream carries no verdict, so judge it by the figures and plots below.";
            run.Finish(new Banner("ended", run.Stopping.IsCancellationRequested ? "Stopped" : "The stream has ended", Advice));
            ended.TrySetResult();
        }

        void Subscribe()
        {
            // A stream that loops inside Subscribe shows by its first value that the subscription stands.
            stream.Do(_ => subscribed.TrySetResult()).Do(record).TakeUntil(run.Stopping).Subscribe(_ => { }, Fail, Complete);
            subscribed.TrySetResult();
        }

        void Work()
        {
            try
            {
                // Work that a stream schedules on this thread waits until the action has returned.
                CurrentThreadScheduler.Instance.Schedule(Subscribe);
            }
            catch (Exception error)
            {
                Fail(error);
                subscribed.TrySetResult();
            }
        }

        new Thread(Work) { IsBackground = true, Name = "ProbitFunctional live page" }.Start();
        subscribed.Task.Wait();
        return ended.Task;
    }

    /// <summary>Records each value, and passes everything on to the caller's own observer.</summary>
    public static IObserver<T> Before<T>(IObserver<T>? next, Action<T> record) => Observer.Create<T>(
        value =>
        {
            record(value);
            next?.OnNext(value);
        },
        error => next?.OnError(error),
        () => next?.OnCompleted());
}
