namespace ProbitFunctional.Kernels;

/// <summary>η = xβ + offset, less a cutpoint if there is one.</summary>
/// <param name="First">Where β starts among the parameters.</param>
/// <param name="Cutpoint">Where the cutpoint is among them, or -1.</param>
internal readonly record struct LinearPredictor(int First, int Cutpoint = -1)
{
    public void Predict(Tile tile, double[] parameters, double[] eta)
    {
        Products.Predict(tile, parameters.AsSpan(First, tile.Layout.Columns), eta);
        for (int i = 0; Cutpoint >= 0 && i < tile.Padded; i++)
        {
            eta[i] -= parameters[Cutpoint];
        }
    }

    public double At(SparseRow row, double[] parameters) => row.Dot(parameters.AsSpan(First), row.Offset) - (Cutpoint >= 0 ? parameters[Cutpoint] : 0);

    /// <summary>gradient += Σ vᵢ ∂ηᵢ/∂θ.</summary>
    public void AddGradient(Tile tile, double[] v, double[] gradient)
    {
        Products.AddTransposed(tile, v, gradient.AsSpan(First, tile.Layout.Columns));
        if (Cutpoint >= 0)
        {
            gradient[Cutpoint] -= Slot.Sum(v, tile.Padded);
        }
    }
}

[Flags]
internal enum MeanParts
{
    Means = 1,
    Derivatives = 2,
    SecondDerivatives = 4,
}

/// <summary>How a row's linear predictors give its mean, or the probability of each level of its response.</summary>
/// <remarks>Its parameters are the family's own, without any shape, which no mean depends on.</remarks>
internal abstract class MeanFunction(FamilyKernel family, int columns)
{
    public FamilyKernel Family => family;

    public int Columns => columns;

    public abstract LinearPredictor[] Predictors { get; }

    /// <summary>The response's levels; empty if a row has one mean.</summary>
    public IReadOnlyList<string> Levels => family.Levels;

    public int Count => Math.Max(1, Levels.Count);

    public static MeanFunction Of(Design design) => design.Family.MeanFunction(design.Columns);

    /// <summary>Its parameters, from those that a user reads. The map is linear, so it serves the rows of a covariance's root too.</summary>
    public abstract double[] Own(double[] reported);

    /// <summary>A slot for each of a tile's means, averaged over some sets of parameters.</summary>
    public double[][] Average(Tile tile, double[][] draws)
    {
        MeanSlots slots = Open();
        double[][] sums = MeanSlots.Slots(Count);
        foreach (double[] parameters in draws)
        {
            for (int k = 0; k < Predictors.Length; k++)
            {
                Predictors[k].Predict(tile, parameters, slots.Eta[k]);
            }

            slots.Evaluate(tile.Padded, MeanParts.Means);
            for (int mean = 0; mean < sums.Length; mean++)
            {
                Slot.AddScaled(1.0 / draws.Length, slots.Mean(mean), sums[mean], tile.Padded);
            }
        }

        return sums;
    }

    /// <summary>The interval of a mean, from one about its place on the link's scale.</summary>
    public Band Around(double mean, double link, double halfWidth) =>
        Band.Between(family, link, mean, Inverse(link - halfWidth).Mean, Inverse(link + halfWidth).Mean);

    /// <summary>The name of a quantity that concerns one of the means.</summary>
    public string NameOf(int mean, string quantity) => Levels.Count == 0 ? quantity : $"{Levels[mean]} ~ {quantity}";

    /// <summary>One thread's slots.</summary>
    public abstract MeanSlots Open();

    /// <summary>A mean on the scale on which its interval is made.</summary>
    public abstract double Link(double mean);

    /// <summary>The mean at a point of that scale, and its derivative there.</summary>
    public abstract (double Mean, double Derivative) Inverse(double link);
}

/// <summary>The means of a tile's rows, with their derivatives by the linear predictors. Each array has a slot's length.</summary>
internal abstract class MeanSlots(int predictors)
{
    /// <summary>The caller writes these.</summary>
    public double[][] Eta { get; } = Slots(predictors);

    public static double[][] Slots(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[Tile.Capacity])];

    public abstract void Evaluate(int padded, MeanParts parts);

    public abstract double[] Mean(int mean);

    /// <summary>∂μ/∂ηₖ, good until the next call; null if it is zero.</summary>
    public abstract double[]? Derivative(int mean, int k);

    /// <summary>∂²μ/∂ηₖ∂ηₗ, good until the next call; null if it is zero.</summary>
    public abstract double[]? SecondDerivative(int mean, int k, int l);
}
