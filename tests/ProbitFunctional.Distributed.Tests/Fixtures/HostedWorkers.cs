namespace ProbitFunctional.Distributed.Tests;

/// <summary>Workers in the tests' own process, which have joined.</summary>
internal sealed class HostedWorkers : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly List<Task> running = [];

    public HostedWorkers(string address, ClusterOptions options, params Premises[] workers)
    {
        foreach (Premises premises in workers)
        {
            var joined = new TaskCompletionSource();
            running.Add(Worker.RunAsync(premises, address, options with { Notify = _ => joined.TrySetResult(), CancellationToken = stop.Token }));
            Task.WhenAny(joined.Task, running[^1]).Unwrap().GetAwaiter().GetResult();
        }
    }

    /// <summary>Options with a certificate that only the tests have.</summary>
    public static ClusterOptions Options { get; } = new() { Certificate = Credentials.FromPem(Credentials.NewPem()), Words = Cli.Usage.SettingWords.All };

    public static Premises At(string root) => new(Root.At(root), Member.Version);

    public void Dispose()
    {
        stop.Cancel();
        Task.WaitAll(running);
        stop.Dispose();
    }
}
