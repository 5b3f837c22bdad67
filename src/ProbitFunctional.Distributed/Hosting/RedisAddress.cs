using System.Globalization;
using System.Net;
using StackExchange.Redis;

namespace ProbitFunctional.Distributed;

/// <summary>Where the table of members is kept: redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE]. No message shows the password.</summary>
internal sealed class RedisAddress
{
    private const string PasswordVariable = "PROBIT_REDIS_PASSWORD";

    private readonly ConfigurationOptions configuration;
    private readonly string shown;

    private RedisAddress(ConfigurationOptions configuration, string shown) => (this.configuration, this.shown) = (configuration, shown);

    public static bool IsOne(string address) => address.StartsWith("redis://", StringComparison.OrdinalIgnoreCase) || address.StartsWith("rediss://", StringComparison.OrdinalIgnoreCase);

    /// <exception cref="BadInputException">It is no such address.</exception>
    public static RedisAddress Parse(string address)
    {
        // A password may hold any character, so it is cut out before the rest is parsed.
        int start = address.IndexOf("//", StringComparison.Ordinal) + 2, end = address.LastIndexOf('@');
        int database = 0;
        if (!IsOne(address) || !Uri.TryCreate(end < start ? address : address.Remove(start, end + 1 - start), UriKind.Absolute, out Uri? uri)
            || uri is not { IdnHost.Length: > 0, Query: "", Fragment: "" }
            || !(uri.AbsolutePath is "" or "/" || int.TryParse(uri.AbsolutePath[1..], NumberStyles.None, CultureInfo.InvariantCulture, out database)))
        {
            throw new BadInputException("The address of Redis must be redis://HOST:PORT, or in full, redis://USER:PASSWORD@HOST:PORT/DATABASE. For TLS, start it with rediss://.");
        }

        string[] login = end < start ? [] : Array.ConvertAll(address[start..end].Split(':', 2), Uri.UnescapeDataString);
        int port = uri.Port < 0 ? 6379 : uri.Port;
        var configuration = new ConfigurationOptions
        {
            EndPoints = { IPAddress.TryParse(uri.IdnHost, out IPAddress? ip) ? new IPEndPoint(ip, port) : new DnsEndPoint(uri.IdnHost, port) },
            User = login is [{ Length: > 0 } user, _] ? user : null,
            Password = login is [.., { Length: > 0 } password] ? password : Environment.GetEnvironmentVariable(PasswordVariable),
            Ssl = uri.Scheme == "rediss",
            DefaultDatabase = database,
            ConnectRetry = 1,
        };
        return new(configuration, string.Create(CultureInfo.InvariantCulture, $"{uri.Scheme}://{uri.Host}:{port}{(database == 0 ? "" : $"/{database}")}"));
    }

    /// <exception cref="IOException">Redis does not answer. The client's own exception is left out, as it describes the configuration.</exception>
    public async Task<IConnectionMultiplexer> Connect(CancellationToken cancellation)
    {
        try
        {
            return await ConnectionMultiplexer.ConnectAsync(configuration).WaitAsync(cancellation).ConfigureAwait(false);
        }
        catch (RedisConnectionException error)
        {
            throw new IOException(error.FailureType == ConnectionFailureType.AuthenticationFailure || error.Message.Contains("authentication", StringComparison.OrdinalIgnoreCase)
                ? $"Redis at {this} refused the login. Check the password in the address or in {PasswordVariable}{(configuration.Ssl ? ", and the server's certificate" : "")}."
                : $"Redis at {this} does not answer. Check the address, and that the server runs.");
        }
    }

    public override string ToString() => shown;
}
