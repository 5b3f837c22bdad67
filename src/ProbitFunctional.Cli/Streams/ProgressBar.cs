using System.Text;
using Spectre.Console;

namespace ProbitFunctional.Cli.Streams;

/// <summary>What a progress bar shows at one moment.</summary>
/// <param name="Text">The work, and how far it has come.</param>
/// <param name="Fraction">The share that is done, or null if the end is unknown.</param>
internal sealed record ProgressReport(string Text, double? Fraction);

/// <summary>
/// A bar on standard error while work goes on. It looks at the work from a thread of its own, so it cannot slow the work
/// by much. Quick work never shows it, and never loads the library that draws it.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly ManualResetEventSlim done = new();
    private readonly Thread painter;

    private ProgressBar(Stream screen, TimeSpan delay, Func<ProgressReport> look)
    {
        painter = new Thread(() =>
        {
            try
            {
                if (!done.Wait(delay))
                {
                    Paint(screen, look);
                }
            }
            catch (Exception)
            {
                // The work goes on without its bar, and reports its own failures.
            }
        })
        { IsBackground = true };
        painter.Start();
    }

    /// <summary>A bar until it is disposed, or null if standard error is not a screen.</summary>
    public static ProgressBar? Show(Terminal terminal, Func<ProgressReport> look) => terminal.ProgressDelay is { } delay ? new(terminal.Error, delay, look) : null;

    /// <summary>Clears the bar, to make room for another.</summary>
    public void End()
    {
        done.Set();
        painter.Join();
    }

    public void Dispose()
    {
        End();
        done.Dispose();
    }

    private void Paint(Stream screen, Func<ProgressReport> look)
    {
        using var writer = new StreamWriter(screen, new UTF8Encoding(false), leaveOpen: true) { AutoFlush = true };
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            Out = new AnsiConsoleOutput(writer),
        });
        console.Progress()
            .AutoClear(true)
            .AutoRefresh(false)
            .Columns(new ProgressBarColumn { Width = 20 }, new TaskDescriptionColumn { Alignment = Justify.Left })
            .Start(context =>
            {
                // A second Ctrl+C would leave the cursor hidden.
                console.Cursor.Show();
                ProgressTask task = context.AddTask("Working", maxValue: 1);
                do
                {
                    ProgressReport report = look();
                    task.Description = Markup.Escape(report.Text);
                    task.IsIndeterminate = report.Fraction is null;
                    task.Value = report.Fraction ?? 0;
                    context.Refresh();
                }
                while (!done.Wait(Interval));
            });
    }
}
