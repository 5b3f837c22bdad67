using System.Collections.Immutable;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>The margins and doses that are asked of a model. They are checked before it is fitted.</summary>
internal sealed class Questions
{
    private readonly Model model;
    private readonly Averages? margins;

    /// <exception cref="BadInputException">The model cannot answer them.</exception>
    public Questions(Model model, IReadOnlyList<At>? at = null, IReadOnlyList<double>? probabilities = null)
    {
        this.model = model;
        At = at ?? [];
        margins = At.Count > 0 ? Averages.Margins(model, At) : null;
        Doses = probabilities is { Count: > 0 } ? new(model, probabilities, At) : null;
    }

    public IReadOnlyList<At> At { get; }

    public Doses? Doses { get; }

    /// <summary>Whether a sample is to be cross-validated.</summary>
    public bool LeavesOneOut { get; set; }

    public Answers<Coefficient> Of(Fit fit) => new(
        token => Averages.Effects(model).Of(fit, token),
        token => margins?.Of(fit, token),
        _ => Doses?.Of(fit),
        (doses, token) => FittedCurve.Of(model, this, 1, [.. doses.Select(BandOf)], rows => [.. DeltaMethod.margins(fit, rows, token).Select(BandOf)]));

    public Answers<Marginal> Of(Sample sample) => new(
        token => Averages.Effects(model).Of(sample, token),
        token => margins?.Of(sample, token),
        token => Doses?.Of(sample, token),
        (doses, token) => FittedCurve.Of(
            model, this, FittedCurve.Draws, [.. doses.Select(BandOf)], rows => [.. PosteriorEffects.thinned(sample, FittedCurve.Draws, rows, token).Select(BandOf)]),
        LeavesOneOut ? (report, token) => CrossValidation.leaveOneOut(report, token, sample) : null);

    private static Band BandOf(Coefficient row) => new(row.Estimate, row.Lower, row.Upper);

    private static Band BandOf(Marginal row) => new(row.Median, row.Lower, row.Upper);
}

/// <summary>A result's answers. Each is found when it is first wanted, so that a table and a report share the work.</summary>
internal sealed class Answers<T>(
    Func<CancellationToken, ImmutableArray<T>> findEffects,
    Func<CancellationToken, ImmutableArray<T>?> findMargins,
    Func<CancellationToken, ImmutableArray<T>?> findDoses,
    Func<T[], CancellationToken, FittedCurve?> findCurve,
    Func<Action<double>?, CancellationToken, LeaveOneOut>? findLoo = null)
{
    private T[]? effects;
    private T[]? margins;
    private T[]? doses;
    private LeaveOneOut? loo;

    public T[] Effects(CancellationToken cancellation) => effects ??= [.. findEffects(cancellation)];

    /// <summary>Null if none were asked for.</summary>
    public T[]? Margins(CancellationToken cancellation) => margins ??= findMargins(cancellation)?.ToArray();

    /// <summary>Null if none were asked for.</summary>
    public T[]? Doses(CancellationToken cancellation) => doses ??= findDoses(cancellation)?.ToArray();

    /// <summary>Null if it was not asked for. It reports the share of the rows that is done.</summary>
    public LeaveOneOut? Loo(Action<double>? report, CancellationToken cancellation) => loo ??= findLoo?.Invoke(report, cancellation);

    public FittedCurve? Curve(CancellationToken cancellation) => findCurve(Doses(cancellation) ?? [], cancellation);
}

internal static class AnswerWarnings
{
    private const int MostOfOneCode = 3;

    /// <summary>The warnings of some rows, without repeats, and only the first few of each code.</summary>
    public static IEnumerable<Warning> Brief(IEnumerable<Warning?> warnings) =>
        warnings.OfType<Warning>().Distinct().GroupBy(warning => warning.Code).SelectMany(alike => alike.Take(MostOfOneCode).Select((warning, k) =>
            k == MostOfOneCode - 1 && alike.Count() - MostOfOneCode is > 0 and int more
                ? Warning.Create(warning.Code, $"{warning.Message} The same holds for {FormulaLimits.Show(more)} more.")
                : warning));
}
