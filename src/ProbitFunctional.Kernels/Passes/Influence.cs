namespace ProbitFunctional.Kernels;

/// <summary>
/// Sums that look at each row's own pull on the fit. A <c>factor</c> is the rows of a matrix F for which F′F is the
/// inverse of the expected information.
/// </summary>
internal static class Influence
{
    /// <summary>A leverage this close to 1 is a row that has a coefficient to itself.</summary>
    private const double FullLeverage = 1 - 1e-9;

    /// <summary>
    /// Σ s s′ over the observations' scores s. Unless the factor is empty, each is divided by 1 − its leverage, and the result is
    /// NaN if a leverage is 1.
    /// </summary>
    public static double[] ScoreProducts(Design design, double[] coefficients, double[][] factor)
    {
        double[] sums = design.Sum(design.Columns * design.Columns, (tile, sum) =>
        {
            Span<double> space = Scratch.Slots(Likelihood.Slots + 2 + CrossProduct.Slots), own = space.From(Likelihood.Slots);
            RowTerms terms = Likelihood.Terms(design, tile, coefficients, space);
            Span<double> variances = Variances(tile, factor, own), frequencies = Products.Frequencies(tile, own.From(1));
            for (int i = 0; i < tile.Rows; i++)
            {
                double leverage = terms.Expected[i] / frequencies[i] * variances[i];
                double slope = leverage > FullLeverage ? double.NaN : terms.Slope[i] / (1 - leverage);
                terms.Slope[i] = slope * slope / frequencies[i];
            }

            CrossProduct.Add(tile, terms.Slope, own.From(2), sum);
        });
        return CrossProduct.Mirror(sums, design.Columns);
    }

    /// <summary>The gradient of Jeffreys' penalty, ½ log det information: ½ Σ leverage × tilt × x.</summary>
    public static double[] PenaltyScore(Design design, double[] coefficients, double[][] factor) =>
        design.Sum(design.Columns, (tile, sum) =>
        {
            Span<double> space = Scratch.Slots(Likelihood.Slots + 2);
            RowTerms terms = Likelihood.Terms(design, tile, coefficients, space);
            Span<double> variances = Variances(tile, factor, space.From(Likelihood.Slots)), pull = terms.Expected;
            for (int i = 0; i < tile.Rows; i++)
            {
                pull[i] = 0.5 * pull[i] * variances[i] * terms.Tilt[i];
            }

            Products.AddTransposed(tile, pull, sum);
        });

    /// <summary>Pearson's statistic: Σ slope² / expected weight.</summary>
    public static double Pearson(Design design, double[] coefficients) => design.Sum(1, (tile, sum) =>
    {
        RowTerms terms = Likelihood.Terms(design, tile, coefficients, Scratch.Slots(Likelihood.Slots));
        Span<double> slopes = terms.Slope, weights = terms.Expected;
        for (int i = 0; i < tile.Rows; i++)
        {
            slopes[i] = slopes[i] == 0 ? 0 : slopes[i] * slopes[i] / weights[i];
        }

        sum[0] += Slot.Sum(slopes, tile.Padded);
    })[0];

    /// <summary>‖Fx‖², the variance of each row's η, in the first of two slots.</summary>
    private static Span<double> Variances(Tile tile, double[][] factor, Span<double> space)
    {
        Span<double> variances = space.Slot(0), part = space.Slot(1);
        variances.Clear();
        foreach (double[] row in factor)
        {
            Products.Combine(tile, row, part);
            Slot.Multiply(part, part, part, tile.Padded);
            Slot.AddScaled(1, part, variances, tile.Padded);
        }

        return variances;
    }
}
