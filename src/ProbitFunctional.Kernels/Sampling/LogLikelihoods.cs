namespace ProbitFunctional.Kernels;

/// <summary>The log-likelihood alone, less the design's <see cref="Totals.Constant"/>, as samplers need it.</summary>
internal static class LogLikelihoods
{
    /// <summary>
    /// At each of many points, in one pass: every point is evaluated while the tile is in cache. A point's value does
    /// not depend on the others.
    /// </summary>
    public static double[] At(Design design, double[][] points) => design.Sum(points.Length, (tile, sums) =>
    {
        Span<double> eta = Scratch.Slots(1);
        for (int k = 0; k < points.Length; k++)
        {
            Products.Predict(tile, points[k], eta);
            sums[k] += RowTerms.SumLogLikelihood(design.Family, tile, eta, eta);
        }
    });
}
