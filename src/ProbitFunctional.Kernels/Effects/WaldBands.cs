namespace ProbitFunctional.Kernels;

/// <summary>The predictions of a fit: μ(η), from μ(η − z s) to μ(η + z s), where s is the standard error of η.</summary>
/// <param name="family">The family.</param>
/// <param name="coefficients">The estimates, with zero for an aliased column.</param>
/// <param name="root">
/// The rows of F, where the covariance is F′F; NaN if it is unknown. Then s = |Fx|. The form x′Vx would lose
/// twice as many digits to cancellation, which for a timestamp is all of them.
/// </param>
/// <param name="quantile">z, or t.</param>
/// <param name="aliases">The directions that the data leave open.</param>
internal sealed class WaldBands(FamilyKernel family, double[] coefficients, double[][] root, double quantile, Estimability aliases) : IBands
{
    /// <summary>The coefficients, if every row's mean is just that of its linear predictor; null if a row may have none.</summary>
    public double[]? Coefficients => aliases.Directions.Length == 0 ? coefficients : null;

    public Band? At(SparseRow row, bool hasInterval)
    {
        if (aliases.IsOpen(row))
        {
            return null;
        }

        double eta = row.Dot(coefficients, row.Offset), mean = family.MeanAt(eta), variance = hasInterval && root.Length > 0 ? 0 : double.NaN;
        foreach (double[] factor in hasInterval ? root : [])
        {
            double part = row.Dot(factor);
            variance += part * part;
        }

        double margin = quantile * Math.Sqrt(variance);
        return double.IsNaN(margin) ? new(mean, margin, margin) : Band.Between(family, eta, mean, family.MeanAt(eta - margin), family.MeanAt(eta + margin));
    }

    public Band?[] At(Tile tile)
    {
        Span<double> space = stackalloc double[5 * Tile.Capacity];
        Span<double> mean = space.Slot(0), lower = space.Slot(1), upper = space.Slot(2), variance = space.Slot(3), eta = space.Slot(4);
        variance.Fill(root.Length == 0 ? double.NaN : 0);
        foreach (double[] row in root)
        {
            Products.Combine(tile, row, mean);
            Slot.Multiply(mean, mean, mean, tile.Padded);
            Slot.AddScaled(1, mean, variance, tile.Padded);
        }

        Products.Predict(tile, coefficients, mean);
        for (int i = 0; i < tile.Rows; i++)
        {
            double margin = quantile * Math.Sqrt(variance[i]);
            (lower[i], upper[i]) = (mean[i] - margin, mean[i] + margin);
        }

        mean.CopyTo(eta);
        Span<double> all = space[..(3 * Tile.Capacity)];
        family.Means(all, all, [], []);
        bool[]? isOpen = aliases.OpenRows(tile);
        var bands = new Band?[tile.Rows];
        for (int i = 0; i < bands.Length; i++)
        {
            bands[i] = isOpen?[i] == true ? null : double.IsNaN(variance[i]) ? new(mean[i], double.NaN, double.NaN) : Band.Between(family, eta[i], mean[i], lower[i], upper[i]);
        }

        return bands;
    }
}
