namespace ProbitFunctional.Kernels;

/// <summary>One thread's work on tiles: it sums the mean's derivatives, and the mean under suppositions, at any parameters.</summary>
internal sealed class RowAverages(MeanFunction function)
{
    private readonly LinearPredictor[] predictors = function.Predictors;
    private readonly int count = function.Count;
    private readonly MeanSlots means = function.Open();

    // For each linear predictor: its values in the rows as they are, and its derivative or its rest.
    private readonly double[][] actual = MeanSlots.Slots(function.Predictors.Length);
    private readonly double[][] parts = MeanSlots.Slots(function.Predictors.Length);
    private readonly double[] product = new double[Tile.Capacity];
    private readonly double[] sum = new double[Tile.Capacity];

    public void Add(EffectTile rows, double[] parameters, AverageSums sums)
    {
        Tile tile = rows.Tile;
        sums.Weight += Slot.Sum(rows.Weights, tile.Padded);
        for (int k = 0; k < predictors.Length; k++)
        {
            predictors[k].Predict(tile, parameters, actual[k]);
            actual[k].CopyTo(means.Eta[k], 0);
        }

        if (sums.HasPlain || rows.Derivatives.Length > 0)
        {
            means.Evaluate(tile.Padded, MeanParts.Derivatives | (sums.Gradients is null ? 0 : MeanParts.SecondDerivatives));
        }

        for (int mean = 0; sums.HasPlain && mean < count; mean++)
        {
            AddPlain(rows, mean, sums);
        }

        foreach (RowDerivative derivative in rows.Derivatives)
        {
            Add(rows, derivative, parameters, sums);
        }

        foreach (Counterfactuals counterfactuals in rows.Counterfactuals)
        {
            Add(rows, counterfactuals, parameters, sums);
        }
    }

    /// <summary>Adds Σ w ∂μ/∂ηₗ for each linear predictor l, and its gradient.</summary>
    private void AddPlain(EffectTile rows, int mean, AverageSums sums)
    {
        int padded = rows.Tile.Padded;
        for (int l = 0; l < predictors.Length; l++)
        {
            int index = sums.PlainIndex(mean, l);
            sums.Values[index] += means.Derivative(mean, l) is { } first ? Slot.Dot(rows.Weights, first, padded) : 0;
            for (int k = 0; sums.Gradients is not null && k < predictors.Length; k++)
            {
                if (means.SecondDerivative(mean, k, l) is { } second)
                {
                    Slot.Multiply(rows.Weights, second, product, padded);
                    predictors[k].AddGradient(rows.Tile, product, sums.Gradients[index]);
                }
            }
        }
    }

    /// <summary>With ẋ the row's derivative and d = ẋβ, the effect is μ′d, and its gradient is μ″d x + μ′ẋ.</summary>
    private void Add(EffectTile rows, RowDerivative row, double[] parameters, AverageSums sums)
    {
        int padded = rows.Tile.Padded;
        for (int l = 0; l < predictors.Length; l++)
        {
            Array.Clear(parts[l]);
            row.Derivative.AddTo(parts[l], 1, parameters.AsSpan(predictors[l].First), padded);
        }

        for (int mean = 0; mean < count; mean++)
        {
            int index = (row.Average * count) + mean;
            for (int k = 0; k < predictors.Length; k++)
            {
                if (means.Derivative(mean, k) is not { } first)
                {
                    continue;
                }

                Slot.Multiply(rows.Weights, first, product, padded);
                sums.Values[index] += Slot.Dot(product, parts[k], padded);
                if (sums.Gradients?[index] is { } gradient)
                {
                    row.Derivative.AddTransposed(product, 1, gradient.AsSpan(predictors[k].First), padded);
                    predictors[k].AddGradient(rows.Tile, Curvature(rows, mean, k), gradient);
                }
            }
        }
    }

    /// <summary>w Σₗ dₗ ∂²μ/∂ηₖ∂ηₗ.</summary>
    private double[] Curvature(EffectTile rows, int mean, int k)
    {
        int padded = rows.Tile.Padded;
        Array.Clear(sum);
        for (int l = 0; l < predictors.Length; l++)
        {
            if (means.SecondDerivative(mean, k, l) is { } second)
            {
                Slot.Multiply(second, parts[l], product, padded);
                Slot.AddScaled(1, product, sum, padded);
            }
        }

        Slot.Multiply(rows.Weights, sum, sum, padded);
        return sum;
    }

    /// <summary>With x̃ the supposed row, the mean is μ(x̃β), and its gradient is μ′ x̃.</summary>
    private void Add(EffectTile rows, Counterfactuals counterfactuals, double[] parameters, AverageSums sums)
    {
        int padded = rows.Tile.Padded, index = counterfactuals.FirstAverage * count;
        for (int k = 0; k < predictors.Length; k++)
        {
            actual[k].CopyTo(parts[k], 0);
            counterfactuals.Actual.AddTo(parts[k], -1, parameters.AsSpan(predictors[k].First), padded);
        }

        foreach (RowPart supposed in counterfactuals.Supposed)
        {
            for (int k = 0; k < predictors.Length; k++)
            {
                parts[k].CopyTo(means.Eta[k], 0);
                supposed.AddTo(means.Eta[k], 1, parameters.AsSpan(predictors[k].First), padded);
            }

            means.Evaluate(padded, MeanParts.Means | (sums.Gradients is null ? 0 : MeanParts.Derivatives));
            for (int mean = 0; mean < count; mean++, index++)
            {
                sums.Values[index] += Slot.Dot(rows.Weights, means.Mean(mean), padded);
                for (int k = 0; sums.Gradients is not null && k < predictors.Length; k++)
                {
                    if (means.Derivative(mean, k) is { } first)
                    {
                        Span<double> block = sums.Gradients[index].AsSpan(predictors[k].First);
                        Slot.Multiply(rows.Weights, first, product, padded);
                        predictors[k].AddGradient(rows.Tile, product, sums.Gradients[index]);
                        counterfactuals.Actual.AddTransposed(product, -1, block, padded);
                        supposed.AddTransposed(product, 1, block, padded);
                    }
                }
            }
        }
    }
}
