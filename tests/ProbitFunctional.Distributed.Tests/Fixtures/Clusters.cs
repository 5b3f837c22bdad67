namespace ProbitFunctional.Distributed.Tests;

/// <summary>Clusters of one, two and three workers with one root, which holds the survey.</summary>
public sealed class Clusters : IDisposable
{
    private readonly Stack<IDisposable> owned = [];
    private readonly Lazy<WorkerCluster[]> clusters;

    public Clusters()
    {
        owned.Push(Files);
        Survey = Tests.Survey.Write(Files.PathOf("survey"));
        clusters = new(() =>
        {
            RedisServer redis = Own(new RedisServer());
            return [.. Enumerable.Range(1, 3).Select(count =>
            {
                Own(new HostedWorkers(redis.Address(count), HostedWorkers.Options, [.. Enumerable.Range(0, count).Select(_ => HostedWorkers.At(Files.Folder))]));
                return Own(WorkerCluster.Join(redis.Address(count), HostedWorkers.Options));
            })];
        });
    }

    public string Survey { get; }

    internal Session Files { get; } = new();

    internal WorkerCluster Of(int workers) => clusters.Value[workers - 1];

    /// <summary>Runs the command with so many workers, or with none.</summary>
    internal Ran Run(int workers, string command, string data, string formula, string options, params string[] more)
    {
        using var session = new Session { ReadTable = workers == 0 ? Table.Read : Of(workers).Read };
        return session.Model(command, data, formula, options, more);
    }

    /// <summary>A new folder of parts, each with | for its line ends. A name may go before a part, with a colon.</summary>
    internal string Write(params string[] parts)
    {
        string folder = Path.Join(Files.PathOf(Path.GetRandomFileName()), "t");
        foreach ((int number, string[] part) in parts.Select(part => part.Split(':', 2)).Index())
        {
            string path = Path.Join(folder, part.Length == 2 ? part[0] : $"{number}.csv");
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, part[^1].Replace('|', '\n'));
        }

        return folder;
    }

    public void Dispose()
    {
        while (owned.TryPop(out IDisposable? last))
        {
            last.Dispose();
        }
    }

    private T Own<T>(T thing)
        where T : IDisposable
    {
        owned.Push(thing);
        return thing;
    }
}

[CollectionDefinition(nameof(Clusters))]
public sealed class SharedClusters : ICollectionFixture<Clusters>;
