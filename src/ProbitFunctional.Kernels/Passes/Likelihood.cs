namespace ProbitFunctional.Kernels;

/// <summary>Which information matrix a pass sums.</summary>
internal enum InformationKind
{
    None,
    Expected,
    Observed,
}

/// <summary>The likelihood and its derivatives at one point.</summary>
/// <param name="LogLikelihood">Less the design's <see cref="Totals.Constant"/>.</param>
/// <param name="SlopeSizes">Σ |slope|, which bounds the rounding error of the score.</param>
/// <param name="Score">The gradient.</param>
/// <param name="Information">p × p, or empty if none was asked for.</param>
internal sealed record Pass(double LogLikelihood, double SlopeSizes, double[] Score, double[] Information);

/// <summary>The fused pass: η, the row terms, the score and X′WX, each while the tile is in cache.</summary>
internal static class Likelihood
{
    /// <summary>The slots that <see cref="Terms"/> takes from the front of its space: η, then the terms.</summary>
    public const int Slots = 1 + RowTerms.Slots;

    public static Pass Evaluate(Design design, double[] coefficients, InformationKind kind)
    {
        if (kind == InformationKind.None && design.Spacing == 1 && SumsAtZero.ExistFor(design.Family, design.Layout)
            && Array.TrueForAll(coefficients, value => value == 0))
        {
            return design.Totals.AtZero.ToPass();
        }

        int p = design.Columns;
        double[] sums = design.Sum(2 + p + (kind == InformationKind.None ? 0 : p * p), (tile, sum) =>
        {
            Span<double> space = Scratch.Slots(Slots + CrossProduct.Slots);
            RowTerms terms = Terms(design, tile, coefficients, space);
            sum[0] += Slot.Sum(terms.LogLikelihood, tile.Padded);
            sum[1] += Slot.SumOfSizes(terms.Slope, tile.Padded);
            Products.AddTransposed(tile, terms.Slope, sum.AsSpan(2, p));
            if (kind != InformationKind.None)
            {
                Span<double> weights = kind == InformationKind.Expected ? terms.Expected : terms.Observed;
                CrossProduct.Add(tile, weights, space.From(Slots), sum.AsSpan(2 + p));
            }
        });
        return new Pass(sums[0], sums[1], sums[2..(2 + p)], kind == InformationKind.None ? [] : CrossProduct.Mirror(sums.AsSpan(2 + p), p));
    }

    /// <summary>The pass for a model with an intercept alone, whatever columns the design has.</summary>
    public static Pass EvaluateIntercept(Design design, double intercept)
    {
        double[] sums = design.Sum(4, (tile, sum) =>
        {
            Span<double> space = Scratch.Slots(Slots);
            Products.Offset(tile, space);
            foreach (ref double eta in space[..tile.Rows])
            {
                eta += intercept;
            }

            var terms = new RowTerms(design.Family, tile, space, space.From(1));
            sum[0] += Slot.Sum(terms.LogLikelihood, tile.Padded);
            sum[1] += Slot.SumOfSizes(terms.Slope, tile.Padded);
            sum[2] += Slot.Sum(terms.Slope, tile.Padded);
            sum[3] += Slot.Sum(terms.Observed, tile.Padded);
        });
        return new Pass(sums[0], sums[1], [sums[2]], [sums[3]]);
    }

    /// <summary>X′X, with frequency weights.</summary>
    public static double[] Gram(Design design)
    {
        double[] sums = design.Sum(design.Columns * design.Columns, (tile, sum) =>
        {
            Span<double> space = Scratch.Slots(1 + CrossProduct.Slots);
            CrossProduct.Add(tile, Products.Frequencies(tile, space), space.From(1), sum);
        });
        return CrossProduct.Mirror(sums, design.Columns);
    }

    /// <summary>A tile's terms at the coefficients. η is left in the first slot of the space.</summary>
    public static RowTerms Terms(Design design, Tile tile, ReadOnlySpan<double> coefficients, Span<double> space)
    {
        Products.Predict(tile, coefficients, space);
        return new RowTerms(design.Family, tile, space, space.From(1));
    }
}
