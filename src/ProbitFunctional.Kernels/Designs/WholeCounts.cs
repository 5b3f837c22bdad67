namespace ProbitFunctional.Kernels;

/// <summary>Counts that arithmetic has left a little off a whole number, such as 0.35 × 20.</summary>
internal static class WholeCounts
{
    /// <summary>A proportion written with seven digits, as R prints it and as single precision holds it, is this close.</summary>
    private const double Share = 1e-6;

    /// <summary>However large the count, a value further than this from it is a fraction. R's glm warns from the same distance.</summary>
    private const double Furthest = 1e-3;

    /// <summary>The whole number that a value is but for rounding; otherwise the value itself.</summary>
    /// <param name="value">The value.</param>
    /// <param name="trials">Its row's trials, or 1.</param>
    public static double Round(double value, double trials)
    {
        double whole = Math.Round(value), size = trials > 1 ? trials : Math.Max(value, Share);
        return Math.Abs(value - whole) <= Math.Min(Furthest, Share * size) ? whole + 0.0 : value;
    }
}
