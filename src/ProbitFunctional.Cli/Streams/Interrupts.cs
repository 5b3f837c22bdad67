using System.Runtime.InteropServices;

namespace ProbitFunctional.Cli.Streams;

/// <summary>The first Ctrl+C or termination signal asks the run to end. A later one ends the process.</summary>
internal sealed class Interrupts : IDisposable
{
    /// <summary>Wrappers such as timeout send one signal twice, to the process and to its group.</summary>
    private const int EchoMilliseconds = 500;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;
    private long first;

    public Interrupts()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle);
    }

    public CancellationToken Token => source.Token;

    // The source is left to the collector, since a signal may still be on its way to it.
    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        long now = Environment.TickCount64;
        long earlier = Interlocked.CompareExchange(ref first, now, 0);
        signal.Cancel = earlier == 0 || now - earlier < EchoMilliseconds;
        source.Cancel();
    }
}
