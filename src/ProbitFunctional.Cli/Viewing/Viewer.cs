using ProbitFunctional.Formulas;

namespace ProbitFunctional.Cli.Viewing;

/// <summary>Runs a fit or a sampler with no page to show it.</summary>
internal class Viewer(CancellationToken interrupt) : IDisposable
{
    /// <summary>How long the answers may still take after Ctrl+C.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private Questions? questions;
    private Answers<Coefficient>? ofFit;
    private Answers<Marginal>? ofSample;
    private CancellationTokenSource? patience;
    private CancellationTokenRegistration countdown;

    /// <summary>Cancelled a little after Ctrl+C, or a little after it is first read if that came before.</summary>
    public CancellationToken Patience
    {
        get
        {
            if (patience is null)
            {
                patience = new();
                countdown = interrupt.Register(() => patience.CancelAfter(Grace));
            }

            return patience.Token;
        }
    }

    /// <summary>Called once the model is built, before the run.</summary>
    public virtual void Ask(Questions asked) => questions = asked;

    /// <summary>Fits, and then adds what <paramref name="refine"/> does.</summary>
    public virtual Fit TryFit(Model model, FitOptions options, Func<Fit, Fit> refine) => refine(model.TryFit(options));

    public virtual Sample TrySample(Posterior posterior, long seed, SampleOptions options) => posterior.TrySample(seed, options);

    /// <summary>The answers of the run's result. They can take as long as the run did, so the output and the report share them.</summary>
    public Answers<Coefficient> Answers(Fit fit) => ofFit ??= questions!.Of(fit);

    /// <inheritdoc cref="Answers(Fit)"/>
    public Answers<Marginal> Answers(Sample sample) => ofSample ??= questions!.Of(sample);

    /// <summary>Called once the result is printed and its files are written.</summary>
    public virtual void Linger()
    {
    }

    public virtual void Dispose()
    {
        countdown.Dispose();
        patience?.Dispose();
    }
}
