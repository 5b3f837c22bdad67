using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace ProbitFunctional.Dashboard;

/// <summary>
/// The latest frame of the latest run, as a server-sent event. A frame is the whole page, so a viewer that is late or
/// slow needs only the newest, and nothing is queued. All viewers share it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore has no wait handle, and viewers may outlast the page.")]
internal sealed class Feed
{
    private static readonly byte[] Waiting = Event("none", new("ProbitFunctional", null, new("waiting", "Waiting for a run", "This page fills when one starts.")));

    private readonly SemaphoreSlim turn = new(1);
    private readonly Throttle throttle = new(TimeSpan.FromMilliseconds(WatchedRun.LongestIntervalMs));
    private volatile WatchedRun? current;
    private Snapshot? latest;

    public WatchedRun? Current
    {
        get => current;
        set => current = value;
    }

    /// <summary>The same array comes back for as long as there is nothing new to send.</summary>
    public async Task<byte[]> LatestAsync(CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            if (current is not { } run)
            {
                return Waiting;
            }

            latest = Advance(run, latest?.Run == run ? latest : null);
            return latest.Detailed is { IsCompleted: true } detailed ? await detailed.ConfigureAwait(false) : latest.Event;
        }
        finally
        {
            turn.Release();
        }
    }

    private static byte[] Event(string id, Frame frame) => [.. Encoding.ASCII.GetBytes($"retry: 1000\nid: {id}\ndata: "), .. FrameJson.Of(frame), .. "\n\n"u8];

    private static Frame WithDetails(ResultPage result, Frame outline)
    {
        try
        {
            return result.AddDetails(outline);
        }
        catch (Exception error)
        {
            // The result itself still stands, and nobody else waits for this thread's error.
            return outline with { Effects = EstimateTable.Absent($"They could not be found. {Banner.Failed(error).Message}") };
        }
    }

    private Snapshot Advance(WatchedRun run, Snapshot? last)
    {
        if (last?.Detailed is not null)
        {
            return last;
        }

        long version = run.Version;
        if (run.Result is { } result)
        {
            Frame outline = result.Outline();
            Task<byte[]> detailed = Task.Factory.StartNew(
                () => Event(run.Id, WithDetails(result, outline)), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return new(run, version, Event(run.Id, outline), detailed);
        }

        if (run.Opening is { } opening)
        {
            return last ?? new(run, -1, Event(run.Id, opening), null);
        }

        return last is not null && (last.Version == version || !throttle.IsRested)
            ? last
            : throttle.Time(run.Interval, () => new Snapshot(run, version, Event(run.Id, run.Describe(isOver: false)), null));
    }

    /// <summary>Once the run is over, the event is its outline, until the detailed one is ready.</summary>
    private sealed record Snapshot(WatchedRun Run, long Version, byte[] Event, Task<byte[]>? Detailed);
}
