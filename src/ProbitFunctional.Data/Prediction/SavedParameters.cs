using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>A saved model's numbers, as the kernels take them.</summary>
internal sealed class SavedParameters(SavedModel saved, FamilyKernel family, int columns)
{
    private readonly MeanFunction means = family.MeanFunction(columns);
    private readonly Estimability? aliases = saved.Fit is { } fit ? new(fit.Aliases, fit.ColumnSizes) : null;

    /// <summary>A fit is one draw. The file has null for a shape that is infinite.</summary>
    private double[][] Draws => saved.Fit is { } fit ? [Array.ConvertAll(fit.Estimates, value => double.IsNaN(value) && family.Shapes > 0 ? double.PositiveInfinity : value)]
        : saved.Posterior!.Draws is { Length: > 0 } draws ? draws
        : throw new BadInputException("The posterior has no draws, since its run ended in burn-in. Sample again, and let it finish.");

    public IBands Bands()
    {
        double[][] own = Array.ConvertAll(Draws, means.Own);
        return means.Levels.Count > 0 ? new LevelBands(means, own, aliases)
            : saved.Fit is not { } fit ? new PosteriorBands(family, own, saved.Level)
            : new WaldBands(family, own[0], Array.ConvertAll(fit.CovarianceRoot, means.Own), Wald.criticalWith(fit.DegreesOfFreedom ?? double.PositiveInfinity, saved.Level), aliases!);
    }

    /// <summary>A posterior has its dispersion among its draws, and a fit has Pearson's.</summary>
    public PredictiveScores Scorer() =>
        family.WithDispersion() is not { } full ? new(means, family.HasLikelihood ? family : null, Draws, aliases)
        : saved.Fit is not { } fit ? new(means, full, Draws, aliases)
        : new(means, fit.Dispersion > 0 ? full : null, [[.. Draws[0], fit.Dispersion ?? double.NaN]], aliases);
}
