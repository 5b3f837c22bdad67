using FsCheck;

namespace ProbitFunctional.Testing;

/// <summary>
/// Laws for a fit's stop rule, as FsCheck properties. Each runs the default method over
/// <see cref="Datasets.WithMaximum"/>, unless it is given another step or other datasets.
/// </summary>
public static class StopLaws
{
    private const int Patience = 1000;

    /// <summary>The rule fires within so many iterations.</summary>
    public static Property EndsTheRun(
        StopRule<FitState> rule, [AtLeast(1)] int iterations = Patience, Step? step = null, Arbitrary<Dataset>? datasets = null)
    {
        ArgumentNullException.ThrowIfNull(rule);
        Require.atLeast(1, nameof(iterations), iterations);
        return Law.ForAll(datasets, data => Faults(data, rule, step, iterations, double.PositiveInfinity));
    }

    /// <summary>
    /// The rule fires within 1,000 iterations, and only when each estimate is within the tolerance × max(its size, its
    /// standard error) of the maximum.
    /// </summary>
    public static Property EndsNearMaximum(
        StopRule<FitState> rule, [Positive] double tolerance = 1e-3, Step? step = null, Arbitrary<Dataset>? datasets = null)
    {
        ArgumentNullException.ThrowIfNull(rule);
        Require.positive(nameof(tolerance), tolerance);
        return Law.ForAll(datasets, data => Faults(data, rule, step, Patience, tolerance));
    }

    private static IEnumerable<FormattableString> Faults(Dataset data, StopRule<FitState> rule, Step? step, int iterations, double tolerance)
    {
        // States are counted here, since a step that returns its input never advances the iteration.
        (int steps, FitState last) = data.ToModel().States(new FitOptions { Step = step, Stop = rule })
            .Index()
            .TakeWhile(state => state.Index - 1 <= iterations)
            .Last();
        if (steps > iterations)
        {
            yield return $"The rule ({rule}) has not fired after {iterations} iterations.";
        }

        if (double.IsFinite(tolerance) && new ScaledDistance(data, last.Coefficients).DistanceToMaximum() is var distance && distance.Exceeds(tolerance))
        {
            yield return $"The rule ({rule}) fires at iteration {last.Iteration}, where an estimate is {distance:G3} × max(its size, its standard error) from the maximum.";
        }
    }
}
