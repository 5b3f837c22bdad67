namespace ProbitFunctional.Kernels;

/// <summary>Average marginal effects at one set of coefficients, with their gradients by those coefficients.</summary>
internal sealed class EffectGradients
{
    private const int MostStripes = 16;

    // The stripes' gradients together hold at most this many doubles, or two stripes' worth.
    private const int StripeMemory = 1 << 20;

    private readonly FamilyKind family;
    private readonly double[] coefficients;

    // Σ w μ″ x, and below Σ w μ′: the sums that the plain effects share.
    private readonly double[] bends;
    private double slopes;
    private double weight;

    private EffectGradients(FamilyKind family, double[] coefficients, int effects)
    {
        this.family = family;
        this.coefficients = coefficients;
        bends = new double[coefficients.Length];
        Values = new double[effects];
        Gradients = [.. Values.Select(_ => new double[coefficients.Length])];
    }

    public double[] Values { get; }

    /// <summary>One for each effect.</summary>
    public double[][] Gradients { get; }

    /// <summary>The stripes depend on the size alone and are merged in order, so the threads change nothing.</summary>
    public static EffectGradients Average(FamilyKind family, IEffectRows rows, double[] coefficients)
    {
        int most = Math.Clamp(StripeMemory / Math.Max(1, rows.Names.Count * coefficients.Length), 2, MostStripes);
        var stripes = new EffectGradients[Math.Min(rows.Blocks, most & ~1)];
        Workers.Run(stripes.Length, Environment.ProcessorCount, stripe =>
        {
            EffectGradients sums = stripes[stripe] = new(family, coefficients, rows.Names.Count);
            var space = new Space();
            for (int block = stripe; block < rows.Blocks; block += stripes.Length)
            {
                foreach (EffectTile tile in rows.Tiles(block))
                {
                    sums.Add(tile, space);
                }
            }
        });
        foreach (EffectGradients more in stripes.Skip(1))
        {
            stripes[0].Add(more);
        }

        return stripes[0].Finish(rows.Plain);
    }

    private static void AddScaled(double factor, double[] values, double[] sum)
    {
        for (int j = 0; j < sum.Length; j++)
        {
            sum[j] += factor * values[j];
        }
    }

    private void Add(EffectTile rows, Space space)
    {
        Tile tile = rows.Tile;
        int padded = tile.Padded;
        Span<double> weights = Products.Frequencies(tile, space.Weights);
        Products.Predict(tile, coefficients, space.Eta);
        Means.At(family, space.Eta.AsSpan(0, padded), [], space.Slope, space.Bend);
        Slot.Multiply(weights, space.Slope, space.Slope, padded);
        Slot.Multiply(weights, space.Bend, space.Bend, padded);
        weight += Slot.Sum(weights, padded);
        slopes += Slot.Sum(space.Slope, padded);
        Products.AddTransposed(tile, space.Bend, bends);

        // With ẋ the row's derivative and d = ẋβ, the effect is μ′d, and its gradient is μ″d x + μ′ẋ.
        foreach ((int effect, RowPart derivative) in rows.Slopes)
        {
            Array.Clear(space.Moved);
            derivative.AddTo(space.Moved, 1, coefficients, padded);
            Values[effect] += Slot.Dot(space.Slope, space.Moved, padded);
            Slot.Multiply(space.Bend, space.Moved, space.Moved, padded);
            Products.AddTransposed(tile, space.Moved, Gradients[effect]);
            derivative.AddTransposed(space.Slope, 1, Gradients[effect], padded);
        }

        foreach (LevelEffects category in rows.Categories)
        {
            Add(tile, weights, category, space);
        }
    }

    /// <summary>With xₗ the row at level l, the effect is μ(xₗβ) − μ(x₀β), and its gradient is μ′(xₗβ) xₗ − μ′(x₀β) x₀.</summary>
    private void Add(Tile tile, Span<double> weights, LevelEffects category, Space space)
    {
        int padded = tile.Padded;
        space.Eta.CopyTo(space.Rest, 0);
        category.Actual.AddTo(space.Rest, -1, coefficients, padded);
        AtLevel(category.Levels[0], weights, space, space.ReferenceMean, space.ReferenceSlope, padded);
        for (int level = 1; level < category.Levels.Length; level++)
        {
            int effect = category.FirstEffect + level - 1;
            AtLevel(category.Levels[level], weights, space, space.Moved, space.Slope, padded);
            Slot.AddScaled(-1, space.ReferenceMean, space.Moved, padded);
            Values[effect] += Slot.Dot(weights, space.Moved, padded);

            double[] gradient = Gradients[effect];
            category.Levels[level].AddTransposed(space.Slope, 1, gradient, padded);
            category.Levels[0].AddTransposed(space.ReferenceSlope, -1, gradient, padded);

            // The columns without the category are the same at both levels.
            Slot.AddScaled(-1, space.ReferenceSlope, space.Slope, padded);
            Products.AddTransposed(tile, space.Slope, gradient);
            category.Actual.AddTransposed(space.Slope, -1, gradient, padded);
        }
    }

    /// <summary>Writes μ and w μ′ for the rows at one level.</summary>
    private void AtLevel(RowPart level, Span<double> weights, Space space, double[] mean, double[] slope, int padded)
    {
        space.Rest.CopyTo(mean, 0);
        level.AddTo(mean, 1, coefficients, padded);
        Means.At(family, mean.AsSpan(0, padded), mean, slope, []);
        Slot.Multiply(weights, slope, slope, padded);
    }

    private void Add(EffectGradients more)
    {
        weight += more.weight;
        slopes += more.slopes;
        AddScaled(1, more.bends, bends);
        AddScaled(1, more.Values, Values);
        for (int effect = 0; effect < Values.Length; effect++)
        {
            AddScaled(1, more.Gradients[effect], Gradients[effect]);
        }
    }

    private EffectGradients Finish(IReadOnlyList<PlainEffect> plain)
    {
        foreach ((int effect, int column) in plain)
        {
            Values[effect] = slopes * coefficients[column];
            AddScaled(coefficients[column], bends, Gradients[effect]);
            Gradients[effect][column] += slopes;
        }

        foreach (double[] sums in Gradients.Append(Values))
        {
            foreach (ref double sum in sums.AsSpan())
            {
                sum /= weight;
            }
        }

        return this;
    }

    /// <summary>One thread's slots.</summary>
    private sealed class Space
    {
        public double[] Weights { get; } = new double[Tile.Capacity];

        public double[] Eta { get; } = new double[Tile.Capacity];

        public double[] Slope { get; } = new double[Tile.Capacity];

        public double[] Bend { get; } = new double[Tile.Capacity];

        public double[] Moved { get; } = new double[Tile.Capacity];

        public double[] Rest { get; } = new double[Tile.Capacity];

        public double[] ReferenceMean { get; } = new double[Tile.Capacity];

        public double[] ReferenceSlope { get; } = new double[Tile.Capacity];
    }
}
