using System.Text;
using ProbitFunctional.Cli.Clusters;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Streams;

/// <summary>The command's contact with its user: the three standard streams, and Ctrl+C.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, StandardOutput Output, Stream Error, CancellationToken Interrupt)
{
    /// <summary>How long work goes on before a bar shows it; null if standard error is no screen to draw on.</summary>
    public TimeSpan? ProgressDelay { get; init; }

    /// <summary>Whether results and messages appear on one screen, so that nothing needs to be said on both.</summary>
    public bool IsOneScreen { get; init; }

    /// <summary>What reads DATA: this process, or workers.</summary>
    public Func<string, ReadOptions, Table> ReadTable { get; init; } = Table.Read;

    /// <summary>What the user typed that must not be shown.</summary>
    public Passwords Passwords { get; } = new();

    public static Terminal OfProcess(CancellationToken interrupt)
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = new UTF8Encoding(false);
        }

        return new(Console.OpenStandardInput, StandardOutput.OfProcess(), Console.OpenStandardError(), interrupt)
        {
            ProgressDelay = Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb" ? null : TimeSpan.FromMilliseconds(500),
            IsOneScreen = !Console.IsErrorRedirected && !Console.IsOutputRedirected,
        };
    }

    /// <summary>Writes lines of a result.</summary>
    public void Print(string text) => Output.Write(Lines(text));

    /// <summary>Writes lines to standard error. If that fails, there is nowhere left to say so.</summary>
    public void Say(string text)
    {
        try
        {
            Error.Write(Lines(text));
            Error.Flush();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    public void Warn(Warning warning) => Say($"Warning: {warning.Message}");

    /// <summary>
    /// Runs work that has no result to give until it ends, and that may be blocked on its input. Ctrl+C does not wait
    /// for it, so it must not write.
    /// </summary>
    public T UnlessInterrupted<T>(Func<T> work)
    {
        Task<T> task = Task.Factory.StartNew(work, Interrupt, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task.WaitAny([task], Interrupt);
        return task.GetAwaiter().GetResult();
    }

    private static byte[] Lines(string text) =>
        Encoding.UTF8.GetBytes($"{SafeText.TerminalLines(text)}\n".Replace("\n", Environment.NewLine, StringComparison.Ordinal));
}
