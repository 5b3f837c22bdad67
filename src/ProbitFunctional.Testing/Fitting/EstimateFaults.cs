namespace ProbitFunctional.Testing;

/// <summary>What can be wrong with where a step ends.</summary>
internal static class EstimateFaults
{
    /// <summary>What the default stop rule promises, as a share of max(an estimate's size, its standard error).</summary>
    public const double Accuracy = 1e-7;

    /// <summary>Two fits within that accuracy have standard errors and likelihoods that agree to this share.</summary>
    private const double FigureAccuracy = 1e-5;

    public static IEnumerable<FormattableString> NotAtMaximum(Dataset data, Step step) => NotAtMaximum(data, Run(data, step));

    public static IEnumerable<FormattableString> NotAtMaximum(Dataset data, Fit fit)
    {
        double distance = new ScaledDistance(data, fit.State.Coefficients).DistanceToMaximum();
        if (distance.Exceeds(Accuracy))
        {
            yield return $"The score is not zero at ({Dataset.List(fit.State.Coefficients)}): an estimate is {distance:G3} × max(its size, its standard error) from the maximum. {fit.Message}";
        }

        if (fit.Status != Status.Converged)
        {
            yield return $"{fit.Message}";
        }
    }

    public static IEnumerable<FormattableString> SeparationMissed(Dataset data, Step step)
    {
        if (Run(data, step) is { Status: not Status.Separated } fit)
        {
            yield return $"The fit does not say that the data are separated. {fit.Message}";
        }
    }

    public static IEnumerable<FormattableString> Disagreement(Dataset data, Step step, Step other) =>
        Compare("by the other step", data, Run(data, step), Run(data, other));

    public static IEnumerable<FormattableString> OrderMatters(Dataset data, Step step)
    {
        Row[] shuffled = [.. data.Rows];
        new Random(data.Seed).Shuffle(shuffled);
        Fit fit = Run(data, step), other = Run(data.With(shuffled), step);
        const string How = "with the rows shuffled";
        return Compare(How, data, fit, other).Concat(Differs("The log-likelihood", How, fit.LogLikelihood, other.LogLikelihood, 1));
    }

    public static IEnumerable<FormattableString> UnitsMatter(Dataset data, Step step)
    {
        var random = new Random(data.Seed);
        double[] factors = [.. data.Rows[0].X.Select(_ => (random.Next(2) == 0 ? -3 : 7) * Math.Pow(10, random.Next(-6, 7)))];
        Dataset rescaled = data.With(row => row with { X = [.. row.X.Zip(factors, (x, factor) => x * factor)] });
        return Compare(
            $"with the columns multiplied by ({Dataset.List(factors)}), in the first units",
            data,
            Run(data, step),
            Run(rescaled, step),
            j => data.ColumnOf(j) < data.FirstSlope ? 1 : factors[data.ColumnOf(j) - data.FirstSlope]);
    }

    public static IEnumerable<FormattableString> WeightsDiffer(Dataset data, Step step)
    {
        var random = new Random(data.Seed);
        int[] repeats = [.. data.Rows.Select(_ => random.Next(1, 4))];
        Dataset repeated = data.With(data.Rows.SelectMany((row, i) => Enumerable.Repeat(row, repeats[i])));
        Dataset weighted = data.With(data.Rows
            .Select((row, i) => row with { Weight = row.Weight * repeats[i] })
            .Append(data.Rows[0] with { X = [.. data.Rows[0].X.Select(x => 1 - (5 * x))], Weight = 0 }));
        Fit fit = Run(repeated, step), other = Run(weighted, step);
        const string How = "with weights in place of repeated rows";
        return Compare(How, repeated, fit, other)
            .Concat(Differs("The log-likelihood", How, fit.LogLikelihood, other.LogLikelihood, 1))
            .Concat(Differs("The deviance", How, fit.Deviance, other.Deviance, 1))
            .Concat(Differs("BIC", How, fit.Bic, other.Bic, 1));
    }

    public static IEnumerable<FormattableString> TrialsDiffer(Dataset data, Step step)
    {
        // Each row is pooled with a copy of itself, so that even binary data have trials.
        bool isCount = data.Plain is PlainExponential { HasExposure: true };
        if (!isCount && (!data.Plain.HasTrials || data.Plain.HasDispersion || data.Rows.Any(row => row.Y % 1 != 0)))
        {
            throw new BadInputException("This law is for binomial and Poisson data, whose rows can be pooled without a loss.");
        }

        Dataset pooled = data.With(row => isCount
            ? row with { Y = 2 * row.Y, Offset = row.Offset + Math.Log(2) }
            : row with { Y = 2 * row.Y, Trials = 2 * row.Trials });
        Dataset expanded = data.With(pooled.Rows.SelectMany((row, i) => isCount
            ? [data.Rows[i] with { Y = row.Y }, data.Rows[i] with { Y = 0 }]
            : Enumerable.Range(0, (int)row.Trials).Select(trial => row with { Y = trial < row.Y ? 1 : 0, Trials = 1 })));
        return Compare("with the rows expanded", pooled, Run(pooled, step), Run(expanded, step));
    }

    public static Fit Run(Dataset data, Step step) => data.ToModel().TryFit(new FitOptions { Step = step, Stop = Stop.Default });

    /// <summary>Two fits should have the same estimates and errors, once the other's are multiplied by the factors.</summary>
    private static IEnumerable<FormattableString> Compare(string how, Dataset data, Fit fit, Fit other, Func<int, double>? factor = null)
    {
        factor ??= _ => 1;
        if (fit.Status != Status.Converged || other.Status != Status.Converged)
        {
            yield return $"Both fits should converge. As given: {fit.Message} And {how}: {other.Message}";
        }

        double[] estimates = [.. other.State.Coefficients.Select((estimate, j) => estimate * factor(j))];
        if (new ScaledDistance(data, fit.State.Coefficients).DistanceTo(estimates).Exceeds(2 * Accuracy))
        {
            yield return $"The estimates are ({Dataset.List(fit.State.Coefficients)}), but {how} ({Dataset.List(estimates)}).";
        }

        foreach (FormattableString fault in fit.Coefficients.SelectMany((coefficient, j) => Differs(
            "The standard error of " + coefficient.Name, how, coefficient.StdError, other.Coefficients[j].StdError * Math.Abs(factor(j)), 0)))
        {
            yield return fault;
        }
    }

    public static IEnumerable<FormattableString> Differs(string what, string how, double figure, double other, double floor)
    {
        if (!figure.Equals(other) && Math.Abs(figure - other).Exceeds(FigureAccuracy * Math.Max(Math.Abs(figure), floor)))
        {
            yield return $"{what} is {figure}, but {how} {other}.";
        }
    }
}
