using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Orleans.Connections.Security;
using ProbitFunctional.Data;

namespace ProbitFunctional.Distributed;

/// <summary>What a member shows to the others, and whom it trusts. Trust rests on the signature alone, and not on a host's name.</summary>
internal sealed class Credentials
{
    private const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly X509Certificate2 certificate;
    private readonly X509Certificate2Collection authorities;

    /// <param name="certificate">With its private key.</param>
    /// <param name="authorities">Those that sign the members' certificates; null if all members have this one.</param>
    /// <exception cref="BadInputException">The others would not accept the certificate.</exception>
    public Credentials(X509Certificate2 certificate, X509Certificate2Collection? authorities)
    {
        (this.certificate, this.authorities) = (certificate, authorities ?? [certificate]);
        using var chain = new X509Chain { ChainPolicy = Policy() };
        chain.ChainPolicy.ApplicationPolicy.Add(new(ServerUse));
        chain.ChainPolicy.ApplicationPolicy.Add(new(ClientUse));
        if (!certificate.HasPrivateKey || !chain.Build(certificate))
        {
            throw new BadInputException(
                $"The certificate of {SafeText.Quote(certificate.Subject)} cannot be used: {SafeText.Terminal(chain.ChainStatus is [var fault, ..] ? fault.StatusInformation.Trim().TrimEnd('.') : "it has no private key")}. "
                + $"It must be in date, be for both servers and clients, and be signed by itself or by {Setting.Name("ClusterOptions.Authorities")}.");
        }
    }

    /// <summary>Whether a peer has shown a certificate that is not trusted.</summary>
    public bool HasRefused { get; private set; }

    /// <summary>A new self-signed certificate and its key.</summary>
    public static string NewPem()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=probit", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new(ServerUse), new(ClientUse)], critical: false));
        using X509Certificate2 made = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(20));
        return $"{made.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }

    public static X509Certificate2 FromPem(string pem)
    {
        // TLS on Windows cannot use a key that exists only in memory.
        X509Certificate2 read = X509Certificate2.CreateFromPem(pem, pem);
        return OperatingSystem.IsWindows() ? X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null) : read;
    }

    /// <summary>For one user's processes on one machine: a certificate in a file that only that user can read, made when it is first wanted.</summary>
    public static Credentials OfUser(string? folder = null)
    {
        folder ??= Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 0 } settings
            ? Path.Join(settings, "probit")
            : throw new BadInputException($"This user has no home folder to keep a certificate in. Give one with {Setting.Name("ClusterOptions.Certificate")}.");
        string path = Path.Join(folder, "loopback.pem");
        string pem = ReadOrCreate(path);
        if (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & ~OwnerOnly) != 0)
        {
            throw new BadInputException($"Other users may have read the key in \"{SafeText.Terminal(path)}\". Delete the file, and restart the workers.");
        }

        return new(FromPem(pem), null);
    }

    /// <summary>Mutual TLS, with a certificate required of both ends.</summary>
    public void Secure(TlsOptions tls)
    {
        (tls.LocalCertificate, tls.RemoteCertificateMode, tls.ClientCertificateMode) = (certificate, RemoteCertificateMode.RequireCertificate, RemoteCertificateMode.RequireCertificate);
        tls.OnAuthenticateAsServer = (_, options) => ((SslServerAuthenticationOptions)options.SslServerAuthenticationOptions).CertificateChainPolicy = Policy();
        tls.OnAuthenticateAsClient = (_, options) =>
        {
            options.TargetHost = "probit";
            ((SslClientAuthenticationOptions)options.SslClientAuthenticationOptions).CertificateChainPolicy = Policy();
        };
        tls.RemoteCertificateValidation = (_, _, errors) =>
        {
            bool isTrusted = (errors & ~SslPolicyErrors.RemoteCertificateNameMismatch) == SslPolicyErrors.None;
            HasRefused |= !isTrusted;
            return isTrusted;
        };
    }

    /// <summary>Of processes that start together, one fills the file while the others wait for its lock.</summary>
    private static string ReadOrCreate(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var options = new FileStreamOptions { Mode = FileMode.OpenOrCreate, Access = FileAccess.ReadWrite, Share = FileShare.None };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerOnly;
        }

        for (int attempt = 1; ; attempt++, Thread.Sleep(50))
        {
            try
            {
                using var file = new FileStream(path, options);
                if (file.Length == 0)
                {
                    file.Write(Encoding.ASCII.GetBytes(NewPem()));
                    file.Position = 0;
                }

                return new StreamReader(file).ReadToEnd();
            }
            catch (IOException) when (attempt < 100)
            {
            }
        }
    }

    /// <summary>Only the given authorities are trusted, and nothing is fetched.</summary>
    private X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }
}
