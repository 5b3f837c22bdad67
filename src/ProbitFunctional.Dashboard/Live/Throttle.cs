using System.Diagnostics;

namespace ProbitFunctional.Dashboard;

/// <summary>Keeps work that is done for viewers to a small share of the time, by a rest after each piece.</summary>
internal sealed class Throttle(TimeSpan longestRest)
{
    private const int RestPerWork = 24;

    private long ended;
    private TimeSpan rest;

    public bool IsRested => Stopwatch.GetElapsedTime(ended) >= rest;

    public T Time<T>(TimeSpan shortestRest, Func<T> work)
    {
        long started = Stopwatch.GetTimestamp();
        T result = work();
        ended = Stopwatch.GetTimestamp();
        rest = TimeSpan.FromTicks(Math.Clamp(RestPerWork * Stopwatch.GetElapsedTime(started, ended).Ticks, shortestRest.Ticks, longestRest.Ticks));
        return result;
    }
}
