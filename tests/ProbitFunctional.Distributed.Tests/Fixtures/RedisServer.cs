using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace ProbitFunctional.Distributed.Tests;

/// <summary>A redis-server of the tests' own, on a free loopback port. Each of its databases holds one cluster.</summary>
internal sealed class RedisServer : IDisposable
{
    public const string Password = "op@n/se:same";

    private readonly Process server;

    public RedisServer()
    {
        Skip.IfNot(IsInstalled, "redis-server is not installed.");
        Port = FreePort();
        server = Process.Start(new ProcessStartInfo("redis-server", ["--bind", "127.0.0.1", "--port", $"{Port}", "--save", "", "--requirepass", Password]) { RedirectStandardOutput = true })!;
        while (server.StandardOutput.ReadLine()?.Contains("Ready to accept", StringComparison.Ordinal) == false)
        {
        }

        _ = server.StandardOutput.ReadToEndAsync();
    }

    /// <summary>With PROBIT_REQUIRE_REDIS=1, its absence fails the tests.</summary>
    public static bool IsInstalled { get; } = Environment.GetEnvironmentVariable("PROBIT_REQUIRE_REDIS") == "1"
        || Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Any(folder => File.Exists(Path.Join(folder, "redis-server")));

    public int Port { get; }

    public static int FreePort()
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    public string Address(int database = 0, string password = Password) => $"redis://:{password}@127.0.0.1:{Port}/{database}";

    public void Dispose()
    {
        server.Kill();
        server.WaitForExit();
        server.Dispose();
    }
}
