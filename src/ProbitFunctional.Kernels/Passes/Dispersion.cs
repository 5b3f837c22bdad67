using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Σ a u, Σ a V and the variance of Σ a u, where u = (y − μ)² − V′ (y − μ) − V is a count's excess over the variance V that
/// its mean settles (Farrington, 1996). u is zero for one trial, and is not correlated with y.
/// </summary>
internal readonly record struct ExcessVariance(double Excess, double Expected, double Variance);

/// <summary>How much the responses vary about their means, for a family with one linear predictor.</summary>
internal static class Dispersion
{
    /// <summary>Pearson's statistic: Σ score² / expected weight.</summary>
    public static double Pearson(Design design, double[] parameters) => design.Sum(new PearsonPass(parameters))[0];

    /// <summary>With a = 1 / V, so that all rows count alike, and with a = 1, so that they count as they do in the estimates.</summary>
    public static ExcessVariance[] OfCounts(Design design, double[] parameters) =>
        [.. design.Sum(new CountsPass(parameters)).Chunk(3).Select(sums => new ExcessVariance(sums[0], sums[1], sums[2]))];

    private sealed record PearsonPass(double[] Parameters) : ArrayPass
    {
        [MethodImpl(Compile.Loop)]
        public override void Add(Design design, Tile tile, double[] sum)
        {
            RowTerms terms = Likelihood.Terms(design, tile, Parameters, InformationKind.Expected, Scratch.Slots(Likelihood.Slots(design.Family)));
            Span<double> scores = terms.Score(), weights = terms.Weight();
            for (int i = 0; i < tile.Rows; i++)
            {
                scores[i] = scores[i] == 0 ? 0 : scores[i] * (scores[i] / weights[i]);
            }

            sum[0] += Slot.Sum(scores, tile.Padded);
        }

        protected override int Length(Design design) => 1;
    }

    private sealed record CountsPass(double[] Parameters) : ArrayPass
    {
        [MethodImpl(Compile.Loop)]
        public override void Add(Design design, Tile tile, double[] sum)
        {
            Span<double> means = Scratch.Slots(2), frequencies = Products.Frequencies(tile, means.From(1)), counts = tile.Response, failures = tile.Precomputed;
            Products.Predict(tile, Parameters, means);
            design.Family.Means(means[..tile.Padded], means, [], []);
            bool hasTrials = design.Family.HasTrials;
            double relative = 0, rows = 0, relativeSpread = 0, absolute = 0, variances = 0, absoluteSpread = 0;
            for (int i = 0; i < counts.Length; i++)
            {
                double trials = hasTrials ? counts[i] + failures[i] : 1, share = hasTrials ? means[i] : 0, residual = counts[i] - (trials * means[i]);
                double variance = trials * means[i] * (1 - share), spread = frequencies[i] * (hasTrials ? 2 - (2 / trials) : 2);
                if (variance > 1e-10)
                {
                    double excess = frequencies[i] * ((residual * (residual - 1 + (2 * share))) - variance);
                    (relative, rows, relativeSpread) = (relative + (excess / variance), rows + frequencies[i], relativeSpread + spread);
                    (absolute, variances, absoluteSpread) = (absolute + excess, variances + (frequencies[i] * variance), absoluteSpread + (spread * variance * variance));
                }
            }

            Dense.AddScaled(1, [relative, rows, relativeSpread, absolute, variances, absoluteSpread], sum);
        }

        protected override int Length(Design design) => 6;
    }
}
