using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;
using ProbitFunctional.Data;
using ProbitFunctional.Distributed;

namespace ProbitFunctional.Cli.Clusters;

/// <summary>The options with which a worker or a coordinator takes part in a cluster.</summary>
internal sealed class ClusterArguments
{
    private readonly ValueOption listen = new("--listen", "ADDRESS[:PORT]", "Where the cluster's other machines reach this one. Default: the loopback address.");
    private readonly ValueOption certificate = new("--certificate", "FILE", "This machine's certificate and private key, as PEM. Required beyond the loopback address.");
    private readonly ValueOption authority = new("--authority", "FILE", "The certificates that sign the members' own, as PEM. Default: all members have the same one.");

    public ValueOption[] Options => [listen, certificate, authority];

    public ClusterOptions Read(ParseResult parsed, Terminal terminal) => new()
    {
        Listen = listen.Text(parsed) is not { } address ? null
            : IPEndPoint.TryParse(address, out IPEndPoint? point) ? point
            : throw listen.Refusal(parsed, "an IP address of this machine, with or without a port"),
        Certificate = Pem(certificate, parsed, "a certificate and its private key, with no password", Credentials.FromPem),
        Authorities = Pem(authority, parsed, "one or more certificates", pem =>
        {
            X509Certificate2Collection all = [];
            all.ImportFromPem(pem);
            return all.Count > 0 ? all : throw new CryptographicException();
        }),

        // The command is either its own program, or an assembly that dotnet runs.
        Command = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet" ? [Environment.ProcessPath!, typeof(Probit).Assembly.Location] : [Environment.ProcessPath!],
        Notify = terminal.Say,
        Words = SettingWords.All,
        CancellationToken = terminal.Interrupt,
    };

    private static T? Pem<T>(ValueOption option, ParseResult parsed, string contents, Func<string, T> read)
        where T : class
    {
        if (option.Text(parsed) is not { } path)
        {
            return null;
        }

        using var file = new StreamReader(FileFormats.Open(path, "a PEM file"));
        try
        {
            return read(file.ReadToEnd());
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw option.Refusal(parsed, $"a PEM file with {contents}");
        }
    }
}
