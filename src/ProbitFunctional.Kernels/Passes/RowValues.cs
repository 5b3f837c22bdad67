namespace ProbitFunctional.Kernels;

/// <summary>What can be said of each row at some parameters.</summary>
internal enum RowValue
{
    /// <summary>The first block's η, offset included.</summary>
    Predictor,

    /// <summary>The mean; for a response with levels, the probability of the row's own.</summary>
    Fitted,

    /// <summary>Their squares sum to Pearson's statistic.</summary>
    PearsonResidual,

    /// <summary>Their squares sum to the deviance.</summary>
    DevianceResidual,
}

/// <summary>A row as it was given, in the user's units.</summary>
internal sealed record GivenRow(double[] Columns, double Response, double Trials, double Weight, double Offset);

/// <summary>Results with one entry for each row, in the rows' order.</summary>
internal static class RowValues
{
    public static double[] At(Design design, double[] parameters, RowValue value) => [.. design.Sum(new ValuePass(parameters, value))];

    /// <summary>One slot of the stored rows; ones for a slot that the layout lacks.</summary>
    public static double[] Stored(Design design, int slot) => [.. design.Sum(new StoredPass(slot))];

    /// <summary>X′Wv with frequency weights, for one v in each row.</summary>
    public static double[] Transposed(Design design, double[] v) => design.Sum(new TransposedPass(v))[..^1];

    public static List<GivenRow> Restore(Design design) => design.Sum(new RestorePass());

    private sealed record RestorePass : Pass<List<GivenRow>>
    {
        public override bool IsPerRow => true;

        public override List<GivenRow> Create(Design design) => [];

        public override void Add(Design design, Tile tile, List<GivenRow> sum)
        {
            var stored = new double[design.Columns];
            for (int i = 0; i < tile.Rows; i++)
            {
                Products.CopyRow(tile, i, stored);
                sum.Add(new(
                    [.. stored.Select((value, j) => (value / design.Scales[j]) + design.Centres[j])],
                    tile.Response[i],
                    design.Family.HasTrials && tile.Layout.Extras.HasFlag(RowExtras.Trials) ? tile.Response[i] + tile.Precomputed[i] : 1,
                    tile.Weights.IsEmpty ? 1 : tile.Weights[i],
                    tile.Offset.IsEmpty ? 0 : tile.Offset[i]));
            }
        }

        public override void Merge(Design design, List<GivenRow> sum, List<GivenRow> more) => sum.AddRange(more);
    }

    private sealed record ValuePass(double[] Parameters, RowValue Value) : RowPass
    {
        protected override Span<double> Values(Design design, Tile tile)
        {
            FamilyKernel family = design.Family;
            Span<double> values = Scratch.Slots(2 + Likelihood.Slots(family)), frequencies = Products.Frequencies(tile, values.From(1));
            bool hasLevels = family is Categorical;
            if (Value == RowValue.Predictor || (Value == RowValue.Fitted && !hasLevels))
            {
                Products.Predict(tile, Parameters, values);
                family.Means(values[..(Value == RowValue.Fitted ? tile.Rows : 0)], values, [], []);
                return values;
            }

            RowTerms terms = Likelihood.Terms(design, tile, Parameters, InformationKind.Expected, values.From(2));
            for (int i = 0; i < tile.Rows; i++)
            {
                // Levels in no order have no side for a residual to lie on.
                double score = terms.Score()[i], log = terms.LogLikelihood[i], sign = family.Blocks > 1 ? 1 : score;
                double best = family.Saturated(tile.Response[i], tile.Precomputed[i], Parameters.AsSpan(family.Blocks * design.Columns));
                values[i] = Value switch
                {
                    RowValue.Fitted => Math.Exp(log / frequencies[i]),
                    RowValue.DevianceResidual => Math.CopySign(Math.Sqrt(Math.Max(0, 2 * ((frequencies[i] * best) - log))), sign),
                    _ when hasLevels => Math.CopySign(Math.Sqrt(frequencies[i] * Scalars.Expm1(-log / frequencies[i])), sign),
                    _ => score == 0 ? 0 : score / Math.Sqrt(terms.Weight()[i]),
                };
            }

            return values;
        }
    }

    private sealed record StoredPass(int Slot) : RowPass
    {
        protected override Span<double> Values(Design design, Tile tile) => Slot < 0 ? Products.Frequencies(tile, Scratch.Slots(1)) : tile.Slot(Slot);
    }

    /// <summary>The sum's last entry counts the rows so far.</summary>
    private sealed record TransposedPass(double[] Values) : ArrayPass
    {
        public override bool IsPerRow => true;

        public override bool IsSequential => true;

        public override void Add(Design design, Tile tile, double[] sum)
        {
            Span<double> own = Scratch.Slots(1);
            Values.AsSpan((int)sum[^1], tile.Rows).CopyTo(own);
            RowTerms.Weigh(tile, own);
            Products.AddTransposed(tile, own, sum);
            sum[^1] += tile.Rows;
        }

        protected override int Length(Design design) => design.Columns + 1;
    }
}
