using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed;

/// <summary>One coordinator's datasets and jobs on a worker. Only the service's scheduler uses it.</summary>
internal sealed class Tenant(Premises premises, IReadOnlyDictionary<string, string> words)
{
    private readonly Dictionary<long, Pieces> datasets = [];
    private readonly Dictionary<long, Job> jobs = [];

    /// <summary>The job of this number, which is started if it is new.</summary>
    public Job Job(long number, Request? request)
    {
        if (jobs.TryGetValue(number, out Job? known))
        {
            return known;
        }

        foreach (LineageStep step in request!.Steps.Where(step => !datasets.ContainsKey(step.Dataset)))
        {
            datasets[step.Dataset] = new(premises, Dataset(step.Parent), PlainData.Read<Derivation>(step.Derivation));
        }

        return jobs[number] = new(premises, Dataset(request.Dataset), PlainData.Read<Query>(request.Query), request.Parts, words);
    }

    public void Drop(IEnumerable<long> endedJobs, IEnumerable<long> freedDatasets)
    {
        Drop(jobs, endedJobs);
        Drop(datasets, freedDatasets);
    }

    /// <summary>Frees everything, and waits for the jobs to let go of it.</summary>
    public Task Leave()
    {
        Task ended = Task.WhenAll([.. jobs.Values.Select(job => job.Ended)]);
        Drop([.. jobs.Keys], [.. datasets.Keys]);
        return ended;
    }

    private static void Drop<T>(Dictionary<long, T> held, IEnumerable<long> numbers)
        where T : IDisposable
    {
        foreach (long number in numbers)
        {
            if (held.Remove(number, out T? dropped))
            {
                dropped.Dispose();
            }
        }
    }

    private Pieces? Dataset(long number) => number == 0 ? null : datasets[number];
}
