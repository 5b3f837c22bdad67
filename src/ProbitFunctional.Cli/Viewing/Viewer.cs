namespace ProbitFunctional.Cli.Viewing;

/// <summary>Runs a fit or a sampler with no page to show it.</summary>
internal class Viewer(CancellationToken interrupt) : IDisposable
{
    /// <summary>How long the effects may still take after Ctrl+C.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private Lazy<Marginal[]>? effects;

    public virtual Fit TryFit(Model model, FitOptions options) => model.TryFit(options);

    public virtual Sample TrySample(Posterior posterior, long seed, SampleOptions options) => posterior.TrySample(seed, options);

    /// <summary>The effects of the run's sample. They take as long as the sampling did, so the result and the report share them.</summary>
    /// <exception cref="OperationCanceledException">Ctrl+C came before they were averaged.</exception>
    public Marginal[] Effects(Sample sample) => (effects ??= new(() =>
    {
        using var patience = new CancellationTokenSource();
        using CancellationTokenRegistration countdown = interrupt.Register(() => patience.CancelAfter(Grace));
        return [.. sample.Effects(patience.Token)];
    })).Value;

    /// <summary>Called once the result is printed and its files are written.</summary>
    public virtual void Linger()
    {
    }

    public virtual void Dispose()
    {
    }
}
