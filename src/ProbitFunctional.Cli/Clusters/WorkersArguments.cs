using System.CommandLine;
using ProbitFunctional.Cli.Models;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;
using ProbitFunctional.Distributed;

namespace ProbitFunctional.Cli.Clusters;

/// <summary>Any workers, and the terminal whose tables they read.</summary>
internal sealed record Workers(Terminal Terminal, IDisposable? Cluster) : IDisposable
{
    public void Dispose() => Cluster?.Dispose();
}

/// <summary>--workers, with the options that go with it.</summary>
internal sealed class WorkersArguments
{
    private readonly ValueOption workers = new("--workers", "local:N|redis://HOST:PORT", "Have N child processes, or a cluster of probit workers, read the parts of DATA and keep the rows.");
    private readonly ClusterArguments cluster = new();

    public Option[] Options => [workers, .. cluster.Options];

    /// <summary>Refuses what does not go with workers, or needs them.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="source">The data.</param>
    /// <param name="perRow">An option that is given and needs a value for each row; null if there is none.</param>
    public void Check(ParseResult parsed, DataSource source, Option? perRow = null)
    {
        string? fault = !workers.IsGiven(parsed) ? Array.Find(cluster.Options, option => option.IsGiven(parsed)) is { } idle ? $"{idle.Name} is for a run with --workers. Leave it out." : null
            : source.Path == "-" ? "Workers cannot read standard input. Give a folder of parts, or leave out --workers."
            : perRow is not null ? $"{perRow.Name} needs a value for each row, and workers return only sums. Leave out {perRow.Name} or --workers."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    public Workers Open(ParseResult parsed, Terminal terminal) => workers.Text(parsed) is { } address ? Join(address, parsed, terminal) : new(terminal, null);

    // Only this method names the package, so a run without workers does not load it.
    private Workers Join(string address, ParseResult parsed, Terminal terminal)
    {
        using ProgressBar? bar = ProgressBar.Show(terminal, () => new("Joining the workers", null));
        var joined = WorkerCluster.Join(terminal.Passwords.Reveal(address), cluster.Read(parsed, terminal));
        return new(terminal with { ReadTable = joined.Read }, joined);
    }
}
