using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Levels in an order, with P(level ≤ k) = F(cₖ − η) for a symmetric link F. Inside, the first cutpoint is zero and η has
/// an intercept in its place, so that columns are centred and checked for aliasing as in any model. Cutpoint k is
/// predictor k.
/// </summary>
internal sealed record Ordered<TLink> : Categorical
    where TLink : struct, ILink
{
    // Stands for the infinite cutpoints at either end. Its square is finite.
    private const double Far = 1e150;

    private (int, int)[] pairs = [];

    // The spare slots: an interval's ends, and then its log-probability's terms.
    private enum Spare
    {
        Upper,
        Lower,
        Log,
        UpperScore,
        LowerScore,
        UpperWeight,
        LowerWeight,

        // For the end that is nearer the middle, and then for the other: log F, its score and its curvature ratio.
        Near,
        Far = Near + 3,
    }

    public override string Name => $"ordered-{TLink.Name}";

    public override string Title => $"Ordered {TLink.Name}";

    public override string? RatioName => TLink.IsCanonical ? "Odds ratio" : null;

    public override bool IsOrdered => true;

    public override int Cutpoints => Math.Max(0, LevelNames.Length - 2);

    /// <summary>η with itself, and then three for each cutpoint: with η, with itself, and with the one before.</summary>
    public override (int First, int Second)[] Pairs => pairs;

    public override int SpareSlots => (int)Spare.Far + 3;

    public override int Conditions => 2;

    public override InformationKind RatioInformation => InformationKind.Observed;

    public override Categorical WithLevels(string[] levels) => this with
    {
        LevelNames = levels,
        pairs = [(0, 0), .. Enumerable.Range(1, levels.Length - 2).SelectMany(k => k == 1 ? new[] { (0, k), (k, k) } : [(0, k), (k, k), (k - 1, k)])],
    };

    public override double[] Start(Totals totals)
    {
        double below = 0;
        double[] cutpoints = [.. totals.LevelCounts![..^1].Select(count => TLink.Link((below += count) / totals.Observations))];
        return [-cutpoints[0] - totals.MeanOffset, .. cutpoints[1..].Select(cutpoint => cutpoint - cutpoints[0])];
    }

    [MethodImpl(Compile.Loop)]
    public override void Terms(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, RowTerms terms)
    {
        ReadOnlySpan<double> ends = [-Far, 0, .. extras, Far];
        for (int slot = 0; slot < Predictors + (kind == InformationKind.None ? 0 : pairs.Length); slot++)
        {
            terms.Score(slot).Clear();
        }

        if (!(LeastGap(extras) > 0))
        {
            terms.LogLikelihood.Fill(double.NegativeInfinity);
            return;
        }

        Span<double> levels = tile.Response, spare = terms.Spare, upper = spare.Slot((int)Spare.Upper), lower = spare.Slot((int)Spare.Lower);
        for (int i = 0; i < levels.Length; i++)
        {
            (upper[i], lower[i]) = (ends[(int)levels[i] + 1], ends[(int)levels[i]]);
        }

        Intervals(tile, eta, spare);
        spare.Slot((int)Spare.Log).CopyTo(terms.LogLikelihood);
        Scatter(levels, kind == InformationKind.Observed, terms);
        for (int level = 0; kind == InformationKind.Expected && level < LevelNames.Length; level++)
        {
            upper.Fill(ends[level + 1]);
            lower.Fill(ends[level]);
            Intervals(tile, eta, spare);
            AddExpected(level, tile.Padded, terms);
        }
    }

    /// <summary>The link's own F and its derivatives.</summary>
    public override void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second) =>
        TLink.Means(eta, mean, derivative, second);

    public override double Link(double mean) => TLink.Link(mean);

    /// <summary>The row's interval must not shrink at either end.</summary>
    public override RowCondition Condition(double response, double precomputed, int index) => (index, (int)response) switch
    {
        (0, var level) when level < LevelNames.Length - 1 => new(level == 0 ? -1 : level, 0),
        (1, > 0 and var level) => new(0, level == 1 ? -1 : level - 1),
        _ => RowCondition.None,
    };

    /// <summary>The log of an end's score changes by the link's own f′/f and both ends' scores, which grow as the interval narrows.</summary>
    public override double LargestWeightRatio(double[] extras) => (5 * TLink.LargestScore) + (4 / LeastGap(extras));

    public override MeanFunction MeanFunction(int columns) => new CumulativeMeans(this, columns);

    public override ParameterLayout Parameters(int columns) => new CutpointLayout(columns, LevelNames);

    private static double LeastGap(ReadOnlySpan<double> extras)
    {
        double least = Far;
        for (int k = 0; k < extras.Length; k++)
        {
            least = Math.Min(least, extras[k] - (k == 0 ? 0 : extras[k - 1]));
        }

        return least;
    }

    /// <summary>Cutpoint k's pair with η. That with itself is the next, and that with cutpoint k − 1 the one after.</summary>
    private static int PairOf(int cutpoint) => cutpoint == 1 ? 1 : (3 * cutpoint) - 3;

    private static void Intervals(Tile tile, Span<double> eta, Span<double> spare)
    {
        if (Wide.IsSupported)
        {
            Intervals<Wide>(tile.Padded, eta.Slot(0), spare);
        }
        else
        {
            Intervals<Native>(tile.Padded, eta.Slot(0), spare);
        }
    }

    /// <summary>
    /// An interval is mirrored into the left tail, where P = F(a) (1 − F(b) / F(a)) keeps its digits however far out it
    /// lies. An end's score is its density over P, and its weight minus the second derivative of log P by it.
    /// </summary>
    [MethodImpl(Compile.Loop)]
    private static void Intervals<T>(int padded, Span<double> eta, Span<double> spare)
        where T : struct, ILanes<T>
    {
        Ends<T>(padded, eta, spare, Spare.Near);
        Ends<T>(padded, eta, spare, Spare.Far);
        ref double slots = ref GetReference(spare);
        for (int i = 0; i < padded; i += T.Count)
        {
            T predictor = T.Load(ref GetReference(eta), i);
            T upper = T.Load(ref slots, i) - predictor, lower = T.Load(ref slots, Tile.Capacity + i) - predictor, middle = upper + lower;
            Outcome<T> a = Stored<T>(ref slots, Spare.Near, i), b = Stored<T>(ref slots, Spare.Far, i);
            T ratio = Elementary<T>.Exp(b.Log - a.Log, out T minusRest), over = -1.0 / minusRest;
            T nearScore = a.Score * over, farScore = b.Score * ratio * over;
            T nearWeight = nearScore * T.MultiplyAdd(nearScore, ratio, a.CurvatureRatio), farWeight = farScore * (farScore + b.Score - b.CurvatureRatio);
            T log = T.IfLess(minusRest, -1e-300, a.Log + Elementary<T>.Log(-minusRest, -ratio), double.NegativeInfinity);
            T.Store(log, ref slots, ((int)Spare.Log * Tile.Capacity) + i);
            T.Store(T.IfLess(middle, 0.0, nearScore, farScore), ref slots, ((int)Spare.UpperScore * Tile.Capacity) + i);
            T.Store(T.IfLess(middle, 0.0, farScore, nearScore), ref slots, ((int)Spare.LowerScore * Tile.Capacity) + i);
            T.Store(T.IfLess(middle, 0.0, nearWeight, farWeight), ref slots, ((int)Spare.UpperWeight * Tile.Capacity) + i);
            T.Store(T.IfLess(middle, 0.0, farWeight, nearWeight), ref slots, ((int)Spare.LowerWeight * Tile.Capacity) + i);
        }
    }

    /// <summary>The link at one end of each mirrored interval. Two links in one loop are more than the compiler will inline.</summary>
    [MethodImpl(Compile.Loop)]
    private static void Ends<T>(int padded, Span<double> eta, Span<double> spare, Spare end)
        where T : struct, ILanes<T>
    {
        ref double own = ref GetReference(spare.Slot(end == Spare.Near ? 0 : 1)), other = ref GetReference(spare.Slot(end == Spare.Near ? 1 : 0));
        ref double output = ref GetReference(spare.From((int)end));
        for (int i = 0; i < padded; i += T.Count)
        {
            T predictor = T.Load(ref GetReference(eta), i), first = T.Load(ref own, i) - predictor, second = T.Load(ref other, i) - predictor;
            TLink.At(T.IfLess(first + second, 0.0, first, -second), out Outcome<T> outcome, out _);
            T.Store(outcome.Log, ref output, i);
            T.Store(outcome.Score, ref output, Tile.Capacity + i);
            T.Store(outcome.CurvatureRatio, ref output, (2 * Tile.Capacity) + i);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Outcome<T> Stored<T>(ref double slots, Spare end, int row)
        where T : struct, ILanes<T> => new()
        {
            Log = T.Load(ref slots, ((int)end * Tile.Capacity) + row),
            Score = T.Load(ref slots, (((int)end + 1) * Tile.Capacity) + row),
            CurvatureRatio = T.Load(ref slots, (((int)end + 2) * Tile.Capacity) + row),
        };

    /// <summary>From the terms by each row's two ends to those by η and the cutpoints.</summary>
    [MethodImpl(Compile.Loop)]
    private void Scatter(Span<double> levels, bool observes, RowTerms terms)
    {
        Span<double> spare = terms.Spare, ups = spare.Slot((int)Spare.UpperScore), downs = spare.Slot((int)Spare.LowerScore);
        Span<double> upperWeights = spare.Slot((int)Spare.UpperWeight), lowerWeights = spare.Slot((int)Spare.LowerWeight);
        int last = Cutpoints;
        for (int i = 0; i < levels.Length; i++)
        {
            int upper = (int)levels[i], lower = upper - 1;
            double both = -ups[i] * downs[i];
            terms.Score(0)[i] = downs[i] - ups[i];
            terms.Weight(0)[i] = observes ? upperWeights[i] + lowerWeights[i] + (2 * both) : 0;
            if (upper >= 1 && upper <= last)
            {
                terms.Score(upper)[i] = ups[i];
                if (observes)
                {
                    (terms.Weight(PairOf(upper))[i], terms.Weight(PairOf(upper) + 1)[i]) = (-upperWeights[i] - both, upperWeights[i]);
                }

                if (observes && lower >= 1)
                {
                    terms.Weight(PairOf(upper) + 2)[i] = both;
                }
            }

            if (lower >= 1)
            {
                terms.Score(lower)[i] = -downs[i];
                if (observes)
                {
                    (terms.Weight(PairOf(lower))[i], terms.Weight(PairOf(lower) + 1)[i]) = (-lowerWeights[i] - both, lowerWeights[i]);
                }
            }
        }
    }

    /// <summary>Adds a level's probability times the products of the scores that it would have.</summary>
    private void AddExpected(int level, int padded, RowTerms terms)
    {
        Span<double> spare = terms.Spare, root = spare.Slot((int)Spare.Log), ups = spare.Slot((int)Spare.UpperScore), downs = spare.Slot((int)Spare.LowerScore);
        Span<double> byEta = spare.Slot((int)Spare.UpperWeight), product = spare.Slot((int)Spare.LowerWeight);
        Slot.AddScaled(-0.5, root, root, padded);
        VectorMeans<LogLink>.Write(root[..padded], root, [], []);
        Slot.Multiply(ups, root, ups, padded);
        Slot.Multiply(downs, root, downs, padded);
        downs.CopyTo(byEta);
        Slot.AddScaled(-1, ups, byEta, padded);
        AddProduct(1, byEta, byEta, terms.Weight(0), product, padded);
        if (level >= 1 && level <= Cutpoints)
        {
            AddProduct(1, byEta, ups, terms.Weight(PairOf(level)), product, padded);
            AddProduct(1, ups, ups, terms.Weight(PairOf(level) + 1), product, padded);
            if (level >= 2)
            {
                AddProduct(-1, ups, downs, terms.Weight(PairOf(level) + 2), product, padded);
            }
        }

        if (level >= 2)
        {
            AddProduct(-1, byEta, downs, terms.Weight(PairOf(level - 1)), product, padded);
            AddProduct(1, downs, downs, terms.Weight(PairOf(level - 1) + 1), product, padded);
        }

        static void AddProduct(double sign, Span<double> left, Span<double> right, Span<double> sum, Span<double> product, int padded)
        {
            Slot.Multiply(left, right, product, padded);
            Slot.AddScaled(sign, product, sum, padded);
        }
    }
}
