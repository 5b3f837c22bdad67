using System.Collections.Immutable;
using Microsoft.FSharp.Core;

namespace ProbitFunctional;

/// <summary>Inference that climbs the likelihood again, with some coefficients held.</summary>
public static class InferenceExtensions
{
    /// <summary>
    /// The same fit, with intervals from the profile likelihood and p-values from the likelihood ratio. An end that does
    /// not exist is infinite. After Firth's method, the profile keeps the whole model's penalty.
    /// </summary>
    /// <exception cref="BadInputException">The fit did not converge, or has robust errors.</exception>
    public static Fit Profile(this Fit fit) => fit.Profile(null, CancellationToken.None);

    /// <inheritdoc cref="Profile(Fit)"/>
    /// <param name="fit">The fit.</param>
    /// <param name="progress">Hears the share of the work that is done.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public static Fit Profile(this Fit fit, IProgress<double>? progress, CancellationToken cancellationToken) =>
        ProbitFunctional.Profile.apply(Poll(cancellationToken), Report(progress), Given(fit));

    /// <summary>A type II test of each term: by the likelihood ratio, or by Wald's statistic if the fit has robust errors.</summary>
    /// <exception cref="BadInputException">The fit did not converge.</exception>
    public static ImmutableArray<TermTest> Tests(this Fit fit) => fit.Tests(null, CancellationToken.None);

    /// <inheritdoc cref="Tests(Fit)"/>
    /// <param name="fit">The fit.</param>
    /// <param name="progress">Hears the share of the work that is done.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public static ImmutableArray<TermTest> Tests(this Fit fit, IProgress<double>? progress, CancellationToken cancellationToken) =>
        TermTests.all(Poll(cancellationToken), Report(progress), Given(fit));

    private static FSharpFunc<Unit, Unit> Poll(CancellationToken token) => FuncConvert.FromAction(token.ThrowIfCancellationRequested);

    private static FSharpFunc<double, Unit> Report(IProgress<double>? progress) => FuncConvert.FromAction<double>(share => progress?.Report(share));
}
