using FsCheck;

namespace ProbitFunctional.Testing;

/// <summary>
/// Laws that a step towards the maximum of the likelihood should obey, as FsCheck properties. Each runs over
/// <see cref="Datasets.WithMaximum"/> unless it is given other datasets. For a method of the library, pass
/// <c>(model, state) => model.Step(state, method)</c>.
/// </summary>
public static class FitLaws
{
    /// <summary>Run to its end, the step converges, and each estimate is within 1e-7 × max(its size, its standard error) of where the score is zero.</summary>
    public static Property ScoreIsZeroAtEstimate(Step step, Arbitrary<Dataset>? datasets = null) => Over(datasets, step, EstimateFaults.NotAtMaximum);

    /// <summary>A finished fit converged, and each estimate is within 1e-7 × max(its size, its standard error) of where the score is zero.</summary>
    public static Property ScoreIsZeroAtEstimate(Fit fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return Law.NoneOf(EstimateFaults.NotAtMaximum(OwnRows.Read(fit.Model), fit));
    }

    /// <summary>Two steps converge to the same estimates.</summary>
    public static Property EstimatesAgree(Step step, Step other, Arbitrary<Dataset>? datasets = null)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Over(datasets, step, (data, first) => EstimateFaults.Disagreement(data, first, other));
    }

    /// <summary>From each state of a run, two steps go to the same place, as Fisher scoring and IRLS do.</summary>
    public static Property IteratesAgree(Step step, Step other, Arbitrary<Dataset>? datasets = null)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Over(datasets, step, (data, first) => PathFaults.Disagreement(data, first, other));
    }

    /// <summary>Each state holds the log-likelihood at its coefficients, and a score that is its numerical derivative.</summary>
    public static Property ScoreIsDerivative(Step step, Arbitrary<Dataset>? datasets = null) => Over(datasets, step, PathFaults.WrongFigures);

    /// <summary>No step lowers the likelihood beyond rounding, from the default start or from a random one.</summary>
    public static Property LikelihoodNeverFalls(Step step, Arbitrary<Dataset>? datasets = null) => Over(datasets, step, PathFaults.Falls);

    /// <summary>A step leaves its input as it was, and gives exactly the same state when it is taken again later.</summary>
    public static Property StepIsPure(Step step, Arbitrary<Dataset>? datasets = null) => Over(datasets, step, PathFaults.Impurity);

    /// <summary>The last state of the stream is exactly the finished fit's.</summary>
    public static Property StreamEndsAtFit(Step step, Arbitrary<Dataset>? datasets = null) => Over(datasets, step, PathFaults.StreamDiffers);

    /// <summary>
    /// The first three steps are exactly the same on one thread as on three. The rows are repeated until there are enough
    /// to share among threads, so run few cases.
    /// </summary>
    public static Property ThreadCountDoesNotMatter(Step step, Arbitrary<Dataset>? datasets = null) => Over(datasets, step, PathFaults.ThreadsMatter);

    /// <summary>Shuffling the rows changes no estimate or standard error, nor the log-likelihood.</summary>
    public static Property RowOrderDoesNotMatter(Step step, Arbitrary<Dataset>? datasets = null) => Over(datasets, step, EstimateFaults.OrderMatters);

    /// <summary>Multiplying a column by a factor divides its estimate and standard error by that factor.</summary>
    public static Property RescalingRescalesCoefficients(Step step, Arbitrary<Dataset>? datasets = null) => Over(datasets, step, EstimateFaults.UnitsMatter);

    /// <summary>Whole weights give the estimates, errors, log-likelihood, deviance and BIC of repeated rows, and a weight of zero those of no row.</summary>
    public static Property WeightsEqualRepeatedRows(Step step, Arbitrary<Dataset>? datasets = null) => Over(datasets, step, EstimateFaults.WeightsDiffer);

    /// <summary>
    /// Successes out of several trials give the estimates and errors of one row for each trial. A Poisson model has no
    /// trials, so for it the law is that a count with twice the exposure gives those of two rows that share the count.
    /// </summary>
    public static Property TrialsEqualExpandedRows(Step step, Arbitrary<Dataset>? datasets = null) => Over(datasets, step, EstimateFaults.TrialsDiffer);

    /// <summary>A fit to data with no maximum says that they are separated. It runs over <see cref="Datasets.Separated"/> by default.</summary>
    public static Property SeparationIsReported(Step step, Arbitrary<Dataset>? datasets = null) =>
        Over(datasets ?? Datasets.Separated(), step, EstimateFaults.SeparationMissed);

    private static Property Over(Arbitrary<Dataset>? datasets, Step step, Func<Dataset, Step, IEnumerable<FormattableString>> faults)
    {
        ArgumentNullException.ThrowIfNull(step);
        return Law.ForAll(datasets, data => faults(data, step));
    }
}
