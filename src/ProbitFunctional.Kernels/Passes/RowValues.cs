namespace ProbitFunctional.Kernels;

/// <summary>Results with one entry for each row, in the rows' order.</summary>
internal static class RowValues
{
    private delegate void Writer(Tile tile, Span<double> values);

    /// <summary>η, offset included.</summary>
    public static double[] Predictors(Design design, double[] coefficients) => Collect(design, (tile, values) =>
    {
        Span<double> eta = Scratch.Slots(1);
        Products.Predict(tile, coefficients, eta);
        eta[..tile.Rows].CopyTo(values);
    });

    /// <summary>One slot of the stored rows; ones for a slot that the layout lacks.</summary>
    public static double[] Stored(Design design, int slot) => Collect(design, (tile, values) =>
    {
        values.Fill(1);
        tile.Slot(slot).CopyTo(values);
    });

    /// <summary>Their squares sum to Pearson's statistic.</summary>
    public static double[] PearsonResiduals(Design design, double[] coefficients) => Collect(design, (tile, values) =>
    {
        RowTerms terms = Likelihood.Terms(design, tile, coefficients, Scratch.Slots(Likelihood.Slots));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = terms.Slope[i] == 0 ? 0 : terms.Slope[i] / Math.Sqrt(terms.Expected[i]);
        }
    });

    /// <summary>Their squares sum to the deviance.</summary>
    public static double[] DevianceResiduals(Design design, double[] coefficients) => Collect(design, (tile, values) =>
    {
        Span<double> space = Scratch.Slots(Likelihood.Slots + 1);
        Span<double> weights = Products.Frequencies(tile, space.From(Likelihood.Slots));
        RowTerms terms = Likelihood.Terms(design, tile, coefficients, space);
        for (int i = 0; i < values.Length; i++)
        {
            double best = design.Family == FamilyKind.Poisson ? 0 : Totals.BestOfTrials(tile.Response[i], tile.Companion[i]);
            values[i] = Math.CopySign(Math.Sqrt(Math.Max(0, 2 * ((weights[i] * best) - terms.LogLikelihood[i]))), terms.Slope[i]);
        }
    });

    /// <summary>X′Wv with frequency weights, for one v in each row.</summary>
    public static double[] Transposed(Design design, double[] v)
    {
        var sum = new double[design.Columns];
        Each(design, v, (tile, values) =>
        {
            Span<double> space = Scratch.Slots(2);
            space.Clear();
            values.CopyTo(space);
            Slot.Multiply(space, Products.Frequencies(tile, space.From(1)), space, tile.Padded);
            Products.AddTransposed(tile, space, sum);
        });
        return sum;
    }

    private static double[] Collect(Design design, Writer write)
    {
        var all = new double[design.Totals.Rows];
        Each(design, all, write);
        return all;
    }

    private static void Each(Design design, double[] all, Writer visit)
    {
        for (int index = 0, first = 0; index < design.Tiles; index++)
        {
            Tile tile = design.TileAt(index);
            visit(tile, all.AsSpan(first, tile.Rows));
            first += tile.Rows;
        }
    }
}
