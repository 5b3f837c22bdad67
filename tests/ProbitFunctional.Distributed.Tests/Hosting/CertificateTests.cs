using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ProbitFunctional.Distributed.Tests;

public sealed class CertificateTests : IDisposable
{
    private static readonly X509Certificate2 Authority = NewAuthority();

    private readonly Session files = new();

    [SkippableFact]
    public void Members_that_one_authority_signed_work_together_and_no_other_gets_in()
    {
        using var redis = new RedisServer();
        var at = new IPEndPoint(IPAddress.Loopback, RedisServer.FreePort());
        ClusterOptions Signed() => new() { Certificate = SignedBy(Authority), Authorities = [Authority] };
        using var worker = new HostedWorkers(redis.Address(), Signed() with { Listen = at }, HostedWorkers.At(files.Folder));
        files.Write("t.csv", "y|1|0");

        using (WorkerCluster cluster = WorkerCluster.Join(redis.Address(), Signed()))
        {
            Assert.Equal(2, cluster.Read("t.csv").RowCount);
        }

        Assert.True(IsGreeted(at, SignedBy(Authority)));
        Assert.False(IsGreeted(at, null));
        Assert.False(IsGreeted(at, SignedBy(NewAuthority())));
        Assert.False(IsGreeted(at, HostedWorkers.Options.Certificate));
        Assert.Contains(
            "certificates that this one does not trust",
            Assert.Throws<IOException>(() => WorkerCluster.Join(redis.Address(), HostedWorkers.Options with { JoinLimit = TimeSpan.FromSeconds(1) })).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_certificate_that_the_others_would_refuse_is_refused_at_once()
    {
        Assert.Contains("signed by itself or by ClusterOptions.Authorities", Assert.Throws<BadInputException>(() => new Credentials(SignedBy(Authority), null)).Message, StringComparison.Ordinal);
        Assert.Throws<BadInputException>(() => new Credentials(SignedBy(Authority, use: "1.3.6.1.5.5.7.3.1"), [Authority]));
        Assert.Contains("no private key", Assert.Throws<BadInputException>(() => new Credentials(X509CertificateLoader.LoadCertificate(Authority.RawData), null)).Message, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_users_certificate_is_made_once_for_that_user_alone()
    {
        Skip.If(OperatingSystem.IsWindows());
        string path = files.PathOf("loopback.pem");

        string[] seen = [.. Enumerable.Range(0, 4).AsParallel().Select(_ => Credentials.OfUser(files.Folder)).Select(credentials =>
        {
            var tls = new Orleans.Connections.Security.TlsOptions();
            credentials.Secure(tls);
            return tls.LocalCertificate!.Thumbprint;
        })];

        Assert.Single(seen.Distinct());
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.OtherRead);
        }

        Assert.StartsWith("Other users may have read", Assert.Throws<BadInputException>(() => Credentials.OfUser(files.Folder)).Message, StringComparison.Ordinal);
    }

    public void Dispose() => files.Dispose();

    /// <summary>A silo sends its preamble to a connection that it accepts.</summary>
    private static bool IsGreeted(IPEndPoint worker, X509Certificate2? certificate)
    {
        using var client = new TcpClient { ReceiveTimeout = 60_000 };
        client.Connect(worker);
        using var tls = new SslStream(client.GetStream(), false, (_, shown, _, _) => shown?.Issuer == Authority.Subject, (_, _, _, _, _) => certificate!);
        try
        {
            tls.AuthenticateAsClient("probit");
            return tls.ReadByte() >= 0;
        }
        catch (Exception error) when (error is IOException or System.Security.Authentication.AuthenticationException)
        {
            return false;
        }
    }

    private static X509Certificate2 NewAuthority()
    {
        var request = new CertificateRequest("CN=authority", ECDsa.Create(ECCurve.NamedCurves.nistP256), HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2));
    }

    private static X509Certificate2 SignedBy(X509Certificate2 authority, string? use = null)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=member", key, HashAlgorithmName.SHA256);
        if (use is not null)
        {
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new(use)], false));
        }

        return request.Create(authority, DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1), RandomNumberGenerator.GetBytes(8)).CopyWithPrivateKey(key);
    }
}
