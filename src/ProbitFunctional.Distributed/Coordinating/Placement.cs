namespace ProbitFunctional.Distributed;

/// <summary>Which worker holds each part of one table. A part stays where it is until that worker is lost.</summary>
/// <param name="coordinator">Who knows the workers.</param>
/// <param name="lengths">Each part's bytes.</param>
internal sealed class Placement(Coordinator coordinator, long[] lengths)
{
    private readonly WorkerLink?[] holders = new WorkerLink?[lengths.Length];

    public Coordinator Coordinator => coordinator;

    public int Parts => lengths.Length;

    /// <summary>Each of the parts' holders, with its parts among these.</summary>
    /// <exception cref="IOException">No worker is left.</exception>
    public (WorkerLink Worker, int[] Parts)[] Share(int[] parts)
    {
        lock (holders)
        {
            if (Array.Exists(parts, IsUnplaced))
            {
                Place();
            }

            return [.. parts.GroupBy(part => holders[part]!, (worker, own) => (worker, own.ToArray()))];
        }
    }

    private bool IsUnplaced(int part) => holders[part]?.IsLost != false;

    /// <summary>Each goes in turn to the worker with the fewest bytes, so neighbours, which are asked together, lie apart.</summary>
    private void Place()
    {
        WorkerLink[] workers = coordinator.RequireWorkers();
        long[] loads = Array.ConvertAll(workers, worker => lengths.Where((_, part) => holders[part] == worker).Sum());
        foreach (int part in Enumerable.Range(0, Parts).Where(IsUnplaced))
        {
            int lightest = Array.IndexOf(loads, loads.Min());
            (holders[part], workers[lightest].IsUsed) = (workers[lightest], true);
            loads[lightest] += lengths[part];
        }
    }
}
