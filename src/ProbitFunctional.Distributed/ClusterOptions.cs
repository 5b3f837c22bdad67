using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace ProbitFunctional.Distributed;

/// <summary>How a worker or a coordinator takes part in a cluster. The defaults suit one user's processes on one machine.</summary>
public sealed record ClusterOptions
{
    /// <summary>The address at which the other machines reach this one, with a port or 0 for any. By default, the loopback address.</summary>
    public IPEndPoint? Listen { get; init; }

    /// <summary>This member's certificate, with its private key. It is needed to listen beyond the loopback address.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>The authorities that sign the members' certificates. By default, all members have the same self-signed one.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>For local:N, the program that is the probit command, and any first arguments. By default, probit on the path.</summary>
    public IReadOnlyList<string> Command { get; init; } = ["probit"];

    /// <summary>Told, in a sentence and on any thread, when a worker joins or is lost.</summary>
    public Action<string>? Notify { get; init; }

    /// <summary>Ends the joining with an <see cref="OperationCanceledException"/>. A worker that has joined leaves, and returns.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>The front end's words for the settings that the workers' messages name.</summary>
    internal IReadOnlyDictionary<string, string> Words { get; init; } = new Dictionary<string, string>();

    internal TimeSpan JoinLimit { get; init; } = TimeSpan.FromSeconds(30);
}
