namespace ProbitFunctional.Kernels;

/// <summary>
/// Weighted sums over rows: one for each average and each of a row's means, and after those the sums of ∂μ/∂η that the
/// plain effects share.
/// </summary>
internal sealed class AverageSums
{
    // Sums from another machine are only added to these.
    [NonSerialized]
    private readonly MeanFunction function;

    [NonSerialized]
    private readonly IEffectRows rows;

    /// <param name="function">The means.</param>
    /// <param name="rows">What is averaged.</param>
    /// <param name="parameters">The length of a gradient, or 0 for no gradients.</param>
    public AverageSums(MeanFunction function, IEffectRows rows, int parameters)
    {
        (this.function, this.rows) = (function, rows);
        HasPlain = rows.Plain.Count > 0;
        Values = new double[(rows.Averages + function.Predictors.Length) * function.Count];
        Gradients = parameters == 0 ? null : Array.ConvertAll(Values, _ => new double[parameters]);
    }

    public bool HasPlain { get; }

    public double Weight { get; set; }

    public double[] Values { get; }

    public double[][]? Gradients { get; }

    public int PlainIndex(int mean, int predictor) => ((rows.Averages + predictor) * function.Count) + mean;

    public void Add(AverageSums more)
    {
        Weight += more.Weight;
        AddScaled(1, more.Values, Values);
        for (int i = 0; i < Gradients?.Length; i++)
        {
            AddScaled(1, more.Gradients![i], Gradients[i]);
        }
    }

    /// <summary>Ends the sums. For each estimand, and within it for each mean: its value, and its gradient if those were summed.</summary>
    public (double[] Values, double[][] Gradients) Finish(double[] parameters)
    {
        int count = function.Count;
        foreach ((int average, int column) in rows.Plain)
        {
            for (int mean = 0; mean < count; mean++)
            {
                FinishPlain((average * count) + mean, mean, column, parameters);
            }
        }

        T[] Each<T>(Func<int, int, T> contrast) => [.. rows.Estimands.SelectMany(
            _ => Enumerable.Range(0, count), (estimand, mean) => contrast((estimand.Average * count) + mean, (estimand.Reference * count) + mean))];
        return (
            Each((own, reference) => (Values[own] - (reference < 0 ? 0 : Values[reference])) / Weight),
            Gradients is null ? [] : Each(double[] (own, reference) => [.. Gradients[own].Select((sum, j) => (sum - (reference < 0 ? 0 : Gradients[reference][j])) / Weight)]));
    }

    private static void AddScaled(double factor, double[] values, double[] sum)
    {
        for (int j = 0; j < sum.Length; j++)
        {
            sum[j] += factor * values[j];
        }
    }

    private void FinishPlain(int index, int mean, int column, double[] parameters)
    {
        for (int l = 0; l < function.Predictors.Length; l++)
        {
            int shared = PlainIndex(mean, l), coefficient = function.Predictors[l].First + column;
            Values[index] += parameters[coefficient] * Values[shared];
            if (Gradients is not null)
            {
                AddScaled(parameters[coefficient], Gradients[shared], Gradients[index]);
                Gradients[index][coefficient] += Values[shared];
            }
        }
    }
}
