namespace ProbitFunctional.Kernels;

/// <summary>A predicted mean with the ends of its interval.</summary>
internal readonly record struct Band(double Mean, double Lower, double Upper)
{
    /// <summary>For a response with levels, which has no single mean: each one's probability.</summary>
    public IReadOnlyDictionary<string, double>? Probabilities { get; init; }

    /// <summary>
    /// From the means at η and at the two ends of its interval. The link may fall. An end that lies past a pole of the
    /// link, or outside the mean's domain, becomes the end of the mean's range.
    /// </summary>
    public static Band Between(FamilyKernel family, double eta, double mean, double below, double above)
    {
        if ((below <= mean && mean <= above) || double.IsNaN(mean))
        {
            return double.IsNaN(mean) ? new(mean, mean, mean) : new(mean, below, above);
        }

        Span<double> derivative = [eta];
        family.Means(derivative, [], derivative, []);
        (double lower, double upper) = derivative[0] < 0 ? (above, below) : (below, above);
        double least = family.Problem(-1, 1) is null ? double.NegativeInfinity : 0, most = family.HasTrials ? 1 : double.PositiveInfinity;

        // Rounding may put an end that is next to the mean on its wrong side.
        double slack = 1e-12 * Math.Abs(mean);
        return new(mean, lower <= mean + slack ? Math.Min(lower, mean) : least, upper >= mean - slack ? Math.Max(upper, mean) : most);
    }
}

/// <summary>Gives the predicted means of rows in the user's units. Any number of threads may use it at once.</summary>
internal interface IBands
{
    /// <summary>One band for each of the tile's rows; null for a row whose mean the data did not determine.</summary>
    Band?[] At(Tile tile);

    /// <summary>The same for one row. The ends are NaN unless they are asked for. Only a response with levels allocates.</summary>
    Band? At(SparseRow row, bool hasInterval);
}
