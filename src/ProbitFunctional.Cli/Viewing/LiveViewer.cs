using System.Runtime.CompilerServices;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Formulas;

namespace ProbitFunctional.Cli.Viewing;

/// <summary>Runs a fit or a sampler on a live page, and serves the page until Ctrl+C.</summary>
internal sealed class LiveViewer(LivePage page, Terminal terminal) : Viewer(terminal.Interrupt)
{
    /// <summary>Inlined, this would load the dashboard for every run.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Viewer Start(int port, Terminal terminal)
    {
        var page = LivePage.Serve(port);
        terminal.Say($"Live page: {page.Address}");
        return new LiveViewer(page, terminal);
    }

    public override void Ask(Questions asked) => base.Ask(page.Questions = asked);

    public override Fit TryFit(Model model, FitOptions options, Func<Fit, Fit> refine) => page.TryFit(model, options, refine);

    public override Sample TrySample(Posterior posterior, long seed, SampleOptions options) => page.TrySample(posterior, seed, options);

    public override void Linger()
    {
        if (!terminal.Interrupt.IsCancellationRequested)
        {
            terminal.Say($"The page is still at {page.Address} until you press Ctrl+C.");
            terminal.Interrupt.WaitHandle.WaitOne();
        }
    }

    public override void Dispose()
    {
        page.Dispose();
        base.Dispose();
    }
}
