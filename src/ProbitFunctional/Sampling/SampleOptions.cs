namespace ProbitFunctional;

/// <summary>How to run the chains. The same options and seed give the same draws to a stream and to a finished sample.</summary>
public sealed record SampleOptions
{
    private static readonly ChainSettings Standard = ProbitFunctional.Chains.standard(0);

    /// <summary>How the chains move. The default, <see cref="Sampler.Auto"/>, chooses from the cost of a draw and a short pilot run.</summary>
    public Sampler Sampler { get; init; }

    /// <summary>A proposal to use as it is, with no tuning, in place of <see cref="Sampler"/> and <see cref="Step"/>.</summary>
    public Proposal? Proposal { get; init; }

    /// <summary>
    /// The standard deviation of the random-walk or single-site proposal, in the coefficients' units: one for all, or
    /// one each. With null it is tuned in burn-in. With a step, <see cref="Sampler.Auto"/> takes the random walk.
    /// </summary>
    [Positive]
    public IReadOnlyList<double>? Step { get; init; }

    /// <summary>
    /// The degrees of freedom of the tailored proposal. With null, <see cref="Sampler.Tailored"/> has 4, and
    /// <see cref="Sampler.Auto"/> takes 4 or more, as its pilot run suggests.
    /// </summary>
    [Positive]
    public double? DegreesOfFreedom { get; init; }

    /// <summary>The number of chains, at most 1,000. The default is 4.</summary>
    [AtLeast(1)]
    public int Chains { get; init; } = Standard.Chains;

    /// <summary>
    /// The draws that each chain keeps, unless <see cref="Stop"/> fires first. With neither, a stream is endless and a
    /// finished sample takes 2,500.
    /// </summary>
    [AtLeast(1)]
    public int? Draws { get; init; }

    /// <summary>The steps that each chain takes before it keeps any draw; null for a number that suits the sampler.</summary>
    [AtLeast(0)]
    public int? BurnIn { get; init; }

    /// <summary>Keeps one draw in so many steps. The default is 1.</summary>
    [AtLeast(1)]
    public int Thin { get; init; } = Standard.Thin;

    /// <summary>When to end. A condition on counts is asked after every draw, and one on the diagnostics whenever they are fresh.</summary>
    public StopRule<RunningSummary>? Stop { get; init; }

    /// <summary>The probability of the credible intervals. The default is 0.95.</summary>
    [Probability]
    public double Level { get; init; } = Standard.Level;

    /// <summary>The most threads to use; null for one on each processor. It changes no draw.</summary>
    [AtLeast(1)]
    public int? Threads { get; init; }

    /// <summary>After this time a stream completes, and a sample is judged by the draws that it has. An infinite time is no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>After cancellation an observable completes, a sample is judged by the draws that it has, and a task is cancelled.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Sees each draw of a sample or a stream as it arrives, on the thread that runs it. The run waits for it.</summary>
    public IObserver<Draw>? DrawObserver { get; init; }

    /// <summary>Sees the running summaries, in burn-in too, on the thread that runs them. A stream of draws then keeps its draws.</summary>
    public IObserver<RunningSummary>? SummaryObserver { get; init; }

    internal RunSettings ToSettings(long seed) => new(
        new(unchecked((ulong)seed), Sampler, Proposal, Step?.ToArray(), DegreesOfFreedom, Chains, Draws, BurnIn, Thin, Stop, Level),
        Threads,
        TimeProvider.System,
        TimeLimit,
        CancellationToken);
}
