using System.CommandLine;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;
using ProbitFunctional.Distributed;

namespace ProbitFunctional.Cli.Clusters;

/// <summary>probit worker.</summary>
internal sealed class WorkerCommand : Subcommand
{
    private readonly ValueOption root = new("--root", "FOLDER", "The folder below which it may read. Required.");
    private readonly ValueOption join = new("--join", "redis://HOST:PORT", "The Redis server at which the cluster's members find each other. Required.");
    private readonly ClusterArguments cluster = new();

    public WorkerCommand()
        : base("worker", "Read parts and sum their rows for runs with --workers, until Ctrl+C.") => Add([root, join, .. cluster.Options]);

    public override IReadOnlyList<string> Examples =>
    [
        "probit worker --root /data --join redis://127.0.0.1:6379",
        "probit worker --root /data --join redis://10.0.0.2:6379 --listen 10.0.0.7 --certificate member.pem",
    ];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        if (LocalWorkers.IsChild)
        {
            // Ctrl+C reaches the whole group, but the parent may still need its workers, and ends them itself.
            using var input = new StreamReader(terminal.OpenInput());
            LocalWorkers.Serve(input);
            return ExitCode.Trusted;
        }

        string address = join.Text(parsed) ?? throw new BadInputException("--join is missing. Give the Redis server, as in --join redis://127.0.0.1:6379.");
        string folder = root.Text(parsed) ?? throw new BadInputException("--root is missing. Give the folder that holds the data, as in --root /data.");
        Worker.RunAsync(folder, terminal.Passwords.Reveal(address), cluster.Read(parsed, terminal)).GetAwaiter().GetResult();
        return ExitCode.Trusted;
    }
}
