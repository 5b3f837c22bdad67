namespace ProbitFunctional.Kernels;

/// <summary>One row's columns, and the variance of its η.</summary>
internal sealed record RemoteRow(double[] Columns, double Eta, double Variance);

/// <summary>
/// Sums that look at each row's own pull on the fit. A <c>root</c> is the rows of a matrix F for which F′F is the
/// inverse of the expected information.
/// </summary>
internal static class Influence
{
    /// <summary>A leverage this close to 1 is a row that has a coefficient to itself.</summary>
    private const double FullLeverage = 1 - 1e-9;

    /// <summary>
    /// Σ s s′ over the observations' scores s. Unless the root is empty, each is divided by 1 − its leverage, and the result is
    /// NaN if a leverage is 1.
    /// </summary>
    public static double[] ScoreProducts(Design design, double[] parameters, double[][] root)
    {
        (int, int)[] pairs = PairSums.AllPairs(design.Family.Predictors);
        return PairSums.Assemble(design, pairs, design.Sum(new ScoreProductsPass(parameters, root, pairs)));
    }

    /// <summary>For one predictor, the gradient of Jeffreys' penalty, ½ log det information: ½ Σ leverage × (log weight)′ × x.</summary>
    public static double[] PenaltyScore(Design design, double[] parameters, double[][] root) => design.Sum(new PenaltyPass(parameters, root));

    /// <summary>For one predictor, the rows whose η is least certain, the least first.</summary>
    public static RemoteRow[] RemotestRows(Design design, double[] parameters, double[][] root, int count, double leastVariance) =>
        [.. design.Sum(new RemoteRowsPass(parameters, root, count, leastVariance))];

    /// <summary>
    /// For each direction d, Σ γ and Σ γ² over the observations, where γ = d′ (an observation's expected information) d is its
    /// share in the variance of an estimate.
    /// </summary>
    public static (double Sum, double Squares)[] VarianceShares(Design design, double[] parameters, double[][] directions) =>
        [.. design.Sum(new SharesPass(parameters, directions)).Chunk(2).Select(sums => (sums[0], sums[1]))];

    /// <summary>Writes each row's γ for a direction. It takes a slot of space for each predictor, and one more.</summary>
    public static void WriteShares(FamilyKernel family, Tile tile, RowTerms terms, double[] direction, Span<double> space, Span<double> shares)
    {
        Span<double> product = space.Slot(0), changes = space.From(1);
        Products.Combine(tile, family, direction, changes);
        shares.Slot(0).Clear();
        for (int pair = 0; pair < family.Pairs.Length; pair++)
        {
            (int first, int second) = family.Pairs[pair];
            Slot.Multiply(changes.Slot(first), changes.Slot(second), product, tile.Padded);
            Slot.Multiply(product, terms.Weight(pair), product, tile.Padded);
            Slot.AddScaled(first == second ? 1 : 2, product, shares, tile.Padded);
        }
    }

    /// <summary>The covariance of each row's predictors, in a slot for each pair. It takes a slot of space for each predictor, and one more.</summary>
    private static void WriteCovariances(FamilyKernel family, Tile tile, double[][] root, (int First, int Second)[] pairs, Span<double> space, Span<double> covariances)
    {
        covariances[..(pairs.Length * Tile.Capacity)].Clear();
        foreach (double[] row in root)
        {
            Products.Combine(tile, family, row, space.From(1));
            for (int pair = 0; pair < pairs.Length; pair++)
            {
                Slot.Multiply(space.Slot(1 + pairs[pair].First), space.Slot(1 + pairs[pair].Second), space, tile.Padded);
                Slot.AddScaled(1, space, covariances.Slot(pair), tile.Padded);
            }
        }
    }

    /// <summary>A row with a sampling weight is one observation, with that weight in its score.</summary>
    private static double Repeats(Tile tile, int row) => tile.Layout.WeightSlot < 0 || tile.Layout.Extras.HasFlag(RowExtras.SamplingWeights) ? 1 : tile.Weights[row];

    /// <summary>Solves (I − WV) s̃ = s for a row's scores, with its weights W and its predictors' covariance V.</summary>
    private static void DivideByLeverage(FamilyKernel family, RowTerms terms, int row, double repeats, (int First, int Second)[] pairs, Span<double> covariances, Span<double> work)
    {
        int m = family.Predictors;
        Span<double> v = work[..(m * m)], system = work.Slice(m * m, m * m);
        system.Clear();
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            (int a, int b) = pairs[pair];
            v[(a * m) + b] = v[(b * m) + a] = covariances.Slot(pair)[row];
            system[(a * m) + b] = a == b ? 1 : 0;
        }

        for (int pair = 0; pair < family.Pairs.Length; pair++)
        {
            (int a, int b) = family.Pairs[pair];
            double weight = terms.Weight(pair)[row] / repeats;
            Dense.AddScaled(-weight, v.Slice(b * m, m), system[(a * m)..]);
            Dense.AddScaled(a == b ? 0 : -weight, v.Slice(a * m, m), system[(b * m)..]);
        }

        // Gauss and Jordan's elimination. The leverages are below 1, so the pivots need no choosing.
        for (int a = 0; a < m; a++)
        {
            double pivot = Math.Abs(system[(a * m) + a]) < 1 - FullLeverage ? double.NaN : system[(a * m) + a];
            terms.Score(a)[row] /= pivot;
            foreach (ref double entry in system.Slice(a * m, m))
            {
                entry /= pivot;
            }

            for (int b = 0; b < m; b++)
            {
                double factor = b == a ? 0 : system[(b * m) + a];
                terms.Score(b)[row] -= factor * terms.Score(a)[row];
                Dense.AddScaled(-factor, system.Slice(a * m, m), system[(b * m)..]);
            }
        }
    }

    private sealed record ScoreProductsPass(double[] Parameters, double[][] Root, (int First, int Second)[] Pairs) : ArrayPass
    {
        public override void Add(Design design, Tile tile, double[] sum)
        {
            FamilyKernel family = design.Family;
            int own = 1 + Math.Max(CrossProduct.Slots, family.Predictors), m = family.Predictors, covarianceSlots = Root.Length == 0 ? 0 : Pairs.Length;
            Span<double> space = Scratch.Slots(own + covarianceSlots + Likelihood.Slots(family)), rest = sum;
            RowTerms terms = Likelihood.Terms(design, tile, Parameters, InformationKind.Expected, space.From(own + covarianceSlots));
            if (Root.Length > 0)
            {
                WriteCovariances(family, tile, Root, Pairs, space, space.From(own));
                for (int i = 0; i < tile.Rows; i++)
                {
                    if (m == 1)
                    {
                        double leverage = terms.Weight()[i] / Repeats(tile, i) * space.Slot(own)[i];
                        terms.Score()[i] = leverage > FullLeverage ? double.NaN : terms.Score()[i] / (1 - leverage);
                    }
                    else
                    {
                        DivideByLeverage(family, terms, i, Repeats(tile, i), Pairs, space.From(own), space);
                    }
                }
            }

            foreach ((int first, int second) in Pairs)
            {
                Slot.Multiply(terms.Score(first), terms.Score(second), space, tile.Padded);
                for (int i = 0; i < tile.Weights.Length; i++)
                {
                    space[i] /= Repeats(tile, i);
                }

                rest = PairSums.Add(design, tile, (first, second), space, space.From(1), rest);
            }
        }

        protected override int Length(Design design) => PairSums.Length(design, Pairs);
    }

    private sealed record PenaltyPass(double[] Parameters, double[][] Root) : ArrayPass
    {
        public override void Add(Design design, Tile tile, double[] sum)
        {
            Span<double> space = Scratch.Slots(3 + Likelihood.Slots(design.Family)), variances = space.Slot(2);
            RowTerms terms = Likelihood.Terms(design, tile, Parameters, InformationKind.Expected, space.From(3));
            WriteCovariances(design.Family, tile, Root, design.Family.Pairs, space, variances);
            Span<double> pull = terms.Weight(), derivatives = terms.LogWeightDerivative;
            for (int i = 0; i < tile.Rows; i++)
            {
                pull[i] = 0.5 * pull[i] * variances[i] * derivatives[i];
            }

            Products.AddTransposed(tile, pull, sum);
        }

        protected override int Length(Design design) => design.Columns;
    }

    private sealed record RemoteRowsPass(double[] Parameters, double[][] Root, int Count, double LeastVariance) : Pass<List<RemoteRow>>
    {
        public override List<RemoteRow> Create(Design design) => [];

        public override void Add(Design design, Tile tile, List<RemoteRow> sum)
        {
            Span<double> space = Scratch.Slots(3), variances = space.Slot(2);
            WriteCovariances(design.Family, tile, Root, design.Family.Pairs, space, variances);
            Products.Predict(tile, Parameters, space);
            for (int i = 0; i < tile.Rows; i++)
            {
                if (variances[i] > (sum.Count < Count ? LeastVariance : sum[^1].Variance))
                {
                    var columns = new double[design.Columns];
                    Products.CopyRow(tile, i, columns);
                    Merge(design, sum, [new(columns, space[i], variances[i])]);
                }
            }
        }

        /// <summary>Rows with the same columns count once.</summary>
        public override void Merge(Design design, List<RemoteRow> sum, List<RemoteRow> more)
        {
            RemoteRow[] best = [.. sum.Concat(more).DistinctBy(row => (row.Eta, row.Variance)).OrderByDescending(row => row.Variance).Take(Count)];
            sum.Clear();
            sum.AddRange(best);
        }
    }

    private sealed record SharesPass(double[] Parameters, double[][] Directions) : ArrayPass
    {
        public override void Add(Design design, Tile tile, double[] sum)
        {
            int own = 3 + design.Family.Predictors;
            Span<double> space = Scratch.Slots(own + Likelihood.Slots(design.Family)), shares = space.Slot(0), inverseRepeats = space.Slot(1);
            RowTerms terms = Likelihood.Terms(design, tile, Parameters, InformationKind.Expected, space.From(own));
            inverseRepeats.Fill(1);
            for (int i = 0; i < tile.Weights.Length; i++)
            {
                inverseRepeats[i] /= Repeats(tile, i);
            }

            for (int k = 0; k < Directions.Length; k++)
            {
                WriteShares(design.Family, tile, terms, Directions[k], space.From(2), shares);
                sum[2 * k] += Slot.Sum(shares, tile.Padded);
                Slot.Multiply(shares, shares, shares, tile.Padded);
                sum[(2 * k) + 1] += Slot.Dot(shares, inverseRepeats, tile.Padded);
            }
        }

        protected override int Length(Design design) => 2 * Directions.Length;
    }
}
