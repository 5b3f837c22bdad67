namespace ProbitFunctional.Kernels;

/// <summary>Effects or margins at one set of parameters, with their gradients by those parameters.</summary>
/// <param name="Values">For each estimand, and within it for each of a row's means.</param>
/// <param name="Gradients">One for each value.</param>
internal sealed record EffectGradients(double[] Values, double[][] Gradients)
{
    private const int MostStripes = 16;

    // The stripes' gradients together hold at most this many doubles, or two stripes' worth.
    private const int StripeMemory = 1 << 20;

    public static EffectGradients Average(MeanFunction function, IEffectRows rows, double[] parameters, CancellationToken cancellation)
    {
        AverageSums sums = new GradientQuery(function.Family, function.Columns, parameters).Sum(rows, parameters.Length, 1, cancellation)[0]!;
        (double[] values, double[][] gradients) = sums.Finish(parameters);
        return new(values, gradients);
    }

    /// <summary>The stripes depend on the size alone and are merged in order, so the threads change nothing.</summary>
    private sealed record GradientQuery(FamilyKernel Family, int Columns, double[] Parameters) : AverageQuery(Family, Columns)
    {
        protected override AverageSums?[] Sum(MeanFunction function, IEffectRows rows, CancellationToken cancellation)
        {
            int most = Math.Clamp(StripeMemory / Math.Max(1, rows.Averages * function.Count) / Parameters.Length, 2, MostStripes);
            var stripes = new AverageSums[Math.Clamp(rows.Blocks, 1, most & ~1)];
            Workers.Run(stripes.Length, Environment.ProcessorCount, stripe =>
            {
                AverageSums sums = stripes[stripe] = new(function, rows, Parameters.Length);
                var averages = new RowAverages(function);
                for (int block = stripe; block < rows.Blocks; block += stripes.Length)
                {
                    foreach (EffectTile tile in rows.Tiles(block))
                    {
                        cancellation.ThrowIfCancellationRequested();
                        averages.Add(tile, Parameters, sums);
                    }
                }
            });
            foreach (AverageSums more in stripes.Skip(1))
            {
                stripes[0].Add(more);
            }

            return [stripes[0]];
        }
    }
}
