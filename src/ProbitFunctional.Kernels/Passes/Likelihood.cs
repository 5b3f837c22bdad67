namespace ProbitFunctional.Kernels;

/// <summary>Which information matrix a pass sums.</summary>
internal enum InformationKind
{
    None,
    Expected,
    Observed,
}

/// <summary>The likelihood and its derivatives at one point.</summary>
/// <param name="LogLikelihood">The sum of the family's terms, which leave out a constant and the dispersion.</param>
/// <param name="ScoreSizes">Σ |score by a predictor|, which bounds the rounding error of the score.</param>
/// <param name="Score">The gradient.</param>
/// <param name="Information">A square or packed array, or empty if none was asked for.</param>
internal sealed record LikelihoodSums(double LogLikelihood, double ScoreSizes, double[] Score, double[] Information);

/// <summary>The fused pass: η, the row terms, the score and X′WX, each while the tile is in cache.</summary>
internal static class Likelihood
{
    /// <summary>The slots that <see cref="Terms"/> takes from the front of its space: each block's η, then the terms.</summary>
    public static int Slots(FamilyKernel family) => family.Blocks + RowTerms.Slots(family);

    public static LikelihoodSums Evaluate(Design design, double[] parameters, InformationKind kind) => Evaluate(design, parameters, kind, Packing.Square(design.Parameters));

    /// <summary>The information is square, or has the design's own packing.</summary>
    public static LikelihoodSums Evaluate(Design design, double[] parameters, InformationKind kind, Packing packing)
    {
        if (kind == InformationKind.None && design.Spacing == 1 && design.Totals.AtZero is { } atZero
            && parameters.Length == design.Totals.Sums.Length && Array.TrueForAll(parameters, value => value == 0))
        {
            return atZero.ToSums();
        }

        int end = 2 + design.Parameters;
        double[] sums = design.Sum(new LikelihoodPass(parameters, kind, packing));
        double[] information = kind == InformationKind.None ? []
            : packing.Count > 0 ? CrossProduct.Mirror(sums.AsSpan(end), packing)
            : PairSums.Assemble(design, design.Family.Pairs, sums.AsSpan(end));
        return new(sums[0], sums[1], sums[2..end], information);
    }

    /// <summary>The value of a pass for the model that fits every row exactly, with the extras of these parameters.</summary>
    public static double Saturated(Design design, double[] parameters) =>
        design.Family.Shapes == 0 ? design.Totals.SaturatedPass : design.Sum(new SaturatedPass(parameters[^design.Family.Extras..]))[0];

    /// <summary>X′X, with frequency weights.</summary>
    public static double[] Gram(Design design, Packing packing) => CrossProduct.Mirror(design.Sum(new GramPass(packing)), packing);

    /// <summary>X′ × offset, with frequency weights.</summary>
    public static double[] OffsetProducts(Design design) => design.Sum(new OffsetPass());

    /// <summary>A tile's terms at the parameters. Each block's η is left at the front of the space.</summary>
    public static RowTerms Terms(Design design, Tile tile, ReadOnlySpan<double> parameters, InformationKind kind, Span<double> space)
    {
        int blocks = design.Family.Blocks;
        Products.Predict(tile, blocks, parameters, space);
        return RowTerms.Of(design.Family, tile, space, parameters[(blocks * design.Columns)..], kind, space.From(blocks));
    }

    private sealed record LikelihoodPass(double[] Parameters, InformationKind Kind, Packing Packing) : ArrayPass
    {
        public override long Size(Design design) => Packing.Length;

        public override void Add(Design design, Tile tile, double[] sum)
        {
            FamilyKernel family = design.Family;
            Span<double> space = Scratch.Slots(CrossProduct.Slots + Slots(family)), information = sum.AsSpan(2 + design.Parameters);
            Span<double> eta = space.From(CrossProduct.Slots);
            Products.Predict(tile, family.Blocks, Parameters, eta);
            sum[0] += family.SumWithDerivatives(tile, eta, Parameters.AsSpan(family.Blocks * design.Columns), Kind, eta.From(family.Blocks));
            var terms = new RowTerms(family, eta.From(family.Blocks));
            for (int predictor = 0; predictor < family.Predictors; predictor++)
            {
                sum[1] += Slot.SumOfSizes(terms.Score(predictor), tile.Padded);
            }

            Products.AddTransposed(tile, family, terms.Scores, sum.AsSpan(2));
            if (Kind != InformationKind.None && Packing.Count > 0)
            {
                CrossProduct.Add(tile, terms.Weight(), space, information, Packing);
                return;
            }

            for (int pair = 0; Kind != InformationKind.None && pair < family.Pairs.Length; pair++)
            {
                information = PairSums.Add(design, tile, family.Pairs[pair], terms.Weight(pair), space, information);
            }
        }

        protected override int Length(Design design) =>
            2 + design.Parameters + (Kind == InformationKind.None ? 0 : Packing.Count > 0 ? Packing.Length : PairSums.Length(design, design.Family.Pairs));
    }

    private sealed record SaturatedPass(double[] Extras) : ArrayPass
    {
        public override void Add(Design design, Tile tile, double[] sum)
        {
            Span<double> frequencies = Products.Frequencies(tile, Scratch.Slots(1));
            for (int i = 0; i < tile.Rows; i++)
            {
                sum[0] += frequencies[i] * design.Family.Saturated(tile.Response[i], tile.Precomputed[i], Extras);
            }
        }

        protected override int Length(Design design) => 1;
    }

    private sealed record GramPass(Packing Packing) : ArrayPass
    {
        public override long Size(Design design) => Packing.Length;

        public override void Add(Design design, Tile tile, double[] sum)
        {
            Span<double> space = Scratch.Slots(1 + CrossProduct.Slots);
            CrossProduct.Add(tile, Products.Frequencies(tile, space), space.From(1), sum, Packing);
        }

        protected override int Length(Design design) => Packing.Length;
    }

    private sealed record OffsetPass : ArrayPass
    {
        public override void Add(Design design, Tile tile, double[] sum)
        {
            Span<double> offset = Scratch.Slots(1);
            Products.Offset(tile, offset);
            RowTerms.Weigh(tile, offset);
            Products.AddTransposed(tile, offset, sum);
        }

        protected override int Length(Design design) => design.Columns;
    }
}
