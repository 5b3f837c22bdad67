using System.Diagnostics;
using System.Text.Json;

namespace ProbitFunctional.Dashboard.Tests;

/// <summary>The probit command as a process, on the sample data.</summary>
internal sealed class Command(string verb, params string[] options) : IDisposable
{
    public Process Process { get; } = Process.Start(new ProcessStartInfo(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        [Path.Combine(AppContext.BaseDirectory, "ProbitFunctional.Cli.dll"), verb, Examples.Anes, "--formula", Examples.Formula, "--json", .. options])
    {
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;

    /// <summary>Reads standard error up to a line that starts so, and gives the rest of that line.</summary>
    public async Task<string> Says(string start)
    {
        while (await Process.StandardError.ReadLineAsync().WaitAsync(Waiting.Patience) is { } line)
        {
            if (line.StartsWith(start, StringComparison.Ordinal))
            {
                return line[start.Length..];
            }
        }

        throw new EndOfStreamException($"The command ended, and never said \"{start}\".");
    }

    /// <summary>The result, which the command prints before it lingers.</summary>
    public async Task<JsonElement> Json() => await JsonSerializer
        .DeserializeAsyncEnumerable<JsonElement>(Process.StandardOutput.BaseStream, topLevelValues: true)
        .FirstAsync().AsTask().WaitAsync(Waiting.Patience);

    public async Task<int> Exit()
    {
        await Process.WaitForExitAsync().WaitAsync(Waiting.Patience);
        return Process.ExitCode;
    }

    /// <summary>The command treats this signal as Ctrl+C, which a test runner in the background may ignore.</summary>
    public async Task<int> Interrupt()
    {
        using Process kill = Process.Start("sh", ["-c", $"kill -TERM {Process.Id}"]);
        return await Exit();
    }

    public void Dispose()
    {
        Process.Kill();
        Process.Dispose();
    }
}
