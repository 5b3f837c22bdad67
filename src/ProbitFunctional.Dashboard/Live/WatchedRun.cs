using System.Diagnostics.CodeAnalysis;

namespace ProbitFunctional.Dashboard;

/// <summary>
/// A run as a page knows it. The run's thread only records, in bounded memory. Frames are made from the record on a
/// viewer's thread, so a slow viewer, or none, costs the run nothing more.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The source has no timer, and Stop may arrive at any time after the run.")]
internal abstract class WatchedRun(Model model)
{
    public const int ShortestIntervalMs = 200;
    public const int LongestIntervalMs = 2000;

    private readonly CancellationTokenSource stop = new();
    private volatile ResultPage? result;
    private long version;

    /// <summary>Stop must name this, so that a page that is out of date cannot end a later run.</summary>
    public string Id { get; } = Guid.NewGuid().ToString("N");

    /// <summary>It changes whenever something is recorded.</summary>
    public long Version => Volatile.Read(ref version);

    /// <summary>Null until the run is over.</summary>
    public ResultPage? Result => result;

    public CancellationToken Stopping => stop.Token;

    /// <summary>The least time between frames, which gives the browser time to draw them.</summary>
    public virtual TimeSpan Interval => TimeSpan.FromMilliseconds(ShortestIntervalMs);

    /// <summary>A frame that costs nothing, for a run that is too young to spare the time for a whole one; otherwise null.</summary>
    public virtual Frame? Opening => null;

    protected Model Model => model;

    /// <summary>Held only to add to the record or to copy it.</summary>
    protected Lock Gate { get; } = new();

    public void Stop() => stop.Cancel();

    /// <summary>The run so far. Only one thread at a time may ask.</summary>
    public abstract Frame Describe(bool isOver);

    public void Finish(ResultPage page) => result = page;

    /// <summary>Ends with what was recorded, for a run that has no result.</summary>
    public void Finish(Banner verdict) => Finish(new ResultPage(() => Describe(isOver: true) with { Verdict = verdict }, frame => frame));

    /// <summary>Call this with the gate held.</summary>
    protected void Moved() => Volatile.Write(ref version, version + 1);

    protected void CheckLength(int coefficients)
    {
        if (coefficients != model.Names.Length)
        {
            throw new BadInputException(
                $"The stream has {Wording.Count(coefficients, "coefficient")}, but the model has {Wording.Whole(model.Names.Length)}. Give the model that the stream came from.");
        }
    }
}
