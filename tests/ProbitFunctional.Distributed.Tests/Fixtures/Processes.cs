using System.Diagnostics;

namespace ProbitFunctional.Distributed.Tests;

/// <summary>Starts the command as a process with folders of its own, and looks at it through /proc.</summary>
internal sealed class Processes : IDisposable
{
    private readonly List<Process> started = [];

    public Processes() => Skip.IfNot(OperatingSystem.IsLinux(), "Signals and /proc are Linux's.");

    public static string[] Command { get; } = ["dotnet", typeof(Probit).Assembly.Location];

    public Session Files { get; } = new();

    public string Temporary => Directory.CreateDirectory(Files.PathOf("tmp")).FullName;

    public static void Signal(string name, int process) => Process.Start("sh", ["-c", $"kill -{name} {process}"]).WaitForExit();

    /// <summary>A process that has ended, but that nobody has waited for, is not running.</summary>
    public static bool IsRunning(int process) => Read($"/proc/{process}/cmdline") != "";

    public static int[] ChildrenOf(Process parent) =>
        [.. Directory.GetDirectories($"/proc/{parent.Id}/task").SelectMany(task => Read($"{task}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries)).Select(int.Parse)];

    public static void Eventually(Func<bool> holds)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(100))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(2), "It did not come to hold in two minutes.");
        }
    }

    /// <summary>The lines of standard error, up to the first that has the text.</summary>
    public static string Until(Process process, string text)
    {
        string said = "";
        while (!said.Contains(text, StringComparison.Ordinal))
        {
            said += (process.StandardError.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)).Result ?? throw new InvalidOperationException(said)) + "\n";
        }

        return said;
    }

    public Process Start(params string[] arguments)
    {
        var start = new ProcessStartInfo(Command[0], [Command[1], .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TMPDIR"] = Temporary, ["XDG_CONFIG_HOME"] = Files.PathOf("settings"), ["DOTNET_EnableDiagnostics"] = "0" },
        };
        started.Add(Process.Start(start)!);
        return started[^1];
    }

    public void Dispose()
    {
        started.ForEach(process => process.Kill(entireProcessTree: true));
        started.ForEach(process => process.Dispose());
        Files.Dispose();
    }

    private static string Read(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (IOException)
        {
            return "";
        }
    }
}
