using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Levels in an order, with P(level ≤ k) = F(cₖ − η) for a symmetric link F. Inside, the first cutpoint is zero and η has
/// an intercept in its place, so that columns are centred and checked for aliasing as in any model. Cutpoint k is
/// predictor k.
/// </summary>
internal sealed record Ordered<TLink> : Categorical
    where TLink : struct, ISymmetricLink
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
        if (!(LeastGap(extras) > 0))
        {
            terms.All.Clear();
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
        Scatter(tile, kind == InformationKind.Observed, terms);
        if (kind == InformationKind.Expected)
        {
            WriteExpected(tile.Padded, eta, ends, terms);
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
            Outcome<T> outcome = TLink.Success(T.IfLess(first + second, 0.0, first, -second));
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

    private static Span<Vector<double>> Vectors(Span<double> slot, int padded) => Cast<double, Vector<double>>(slot[..padded]);

    /// <summary>From the terms by each row's two ends to those by η and the cutpoints.</summary>
    [MethodImpl(Compile.Loop)]
    private void Scatter(Tile tile, bool observes, RowTerms terms)
    {
        int padded = tile.Padded;
        Span<double> spare = terms.Spare;
        Span<Vector<double>> levels = Vectors(tile.Values.Slot(tile.Layout.ResponseSlot), padded);
        Span<Vector<double>> ups = Vectors(spare.Slot((int)Spare.UpperScore), padded), downs = Vectors(spare.Slot((int)Spare.LowerScore), padded);
        Span<Vector<double>> uppers = Vectors(spare.Slot((int)Spare.UpperWeight), padded), lowers = Vectors(spare.Slot((int)Spare.LowerWeight), padded);
        Span<Vector<double>> byEta = Vectors(terms.Score(0), padded), weight = Vectors(terms.Weight(0), padded);
        for (int i = 0; i < levels.Length; i++)
        {
            (byEta[i], weight[i]) = (downs[i] - ups[i], uppers[i] + lowers[i] - (ups[i] * downs[i] * 2));
        }

        for (int k = 1; k <= Cutpoints; k++)
        {
            // The first cutpoint has no pair with the one before, and a spare slot takes its place.
            Span<Vector<double>> score = Vectors(terms.Score(k), padded), withEta = Vectors(terms.Weight(PairOf(k)), padded), own = Vectors(terms.Weight(PairOf(k) + 1), padded);
            Span<Vector<double>> withLast = Vectors(k > 1 ? terms.Weight(PairOf(k) + 2) : spare, padded);
            for (int i = 0; i < levels.Length; i++)
            {
                Vector<double> isUpper = Vector.Equals<double>(levels[i], new(k)), isLower = Vector.Equals<double>(levels[i], new(k + 1));
                score[i] = (isUpper & ups[i]) - (isLower & downs[i]);
                if (observes)
                {
                    Vector<double> both = ups[i] * downs[i];
                    own[i] = (isUpper & uppers[i]) + (isLower & lowers[i]);
                    (withEta[i], withLast[i]) = (((isUpper | isLower) & both) - own[i], isUpper & -both);
                }
            }
        }
    }

    /// <summary>
    /// Σ ∇P ∇P′ / P over the levels. Each cutpoint gives its density and its smaller tail, from which P follows without
    /// cancellation. Where P underflows, so does the level's share.
    /// </summary>
    [MethodImpl(Compile.Loop)]
    private void WriteExpected(int padded, Span<double> eta, ReadOnlySpan<double> ends, RowTerms terms)
    {
        Span<double> spare = terms.Spare, unused = spare.Slot(4);
        Span<Vector<double>> predictors = Vectors(eta, padded), weight = Vectors(terms.Weight(0), padded);
        terms.All.From(1 + Predictors)[..((pairs.Length + 4) * Tile.Capacity)].Clear();
        for (int level = 0; level < LevelNames.Length; level++)
        {
            Span<double> tail = spare.Slot(2 * (level % 2)), density = spare.Slot((2 * (level % 2)) + 1);
            Span<Vector<double>> upperTails = Vectors(tail, padded), ups = Vectors(density, padded);
            Span<Vector<double>> lowerTails = Vectors(spare.Slot(2 - (2 * (level % 2))), padded), downs = Vectors(spare.Slot(3 - (2 * (level % 2))), padded);
            Vector<double> upper = new(ends[level + 1]), lower = new(ends[level]);
            for (int i = 0; i < predictors.Length; i++)
            {
                upperTails[i] = -Vector.Abs(upper - predictors[i]);
            }

            TLink.Means(tail[..padded], tail, density, []);
            bool hasUpper = level >= 1 && level <= Cutpoints, hasLower = level >= 2;
            Span<Vector<double>> upperEta = Vectors(hasUpper ? terms.Weight(PairOf(level)) : unused, padded), upperOwn = Vectors(hasUpper ? terms.Weight(PairOf(level) + 1) : unused, padded);
            Span<Vector<double>> lowerEta = Vectors(hasLower ? terms.Weight(PairOf(level - 1)) : unused, padded), lowerOwn = Vectors(hasLower ? terms.Weight(PairOf(level - 1) + 1) : unused, padded);
            Span<Vector<double>> both = Vectors(hasUpper && hasLower ? terms.Weight(PairOf(level) + 2) : unused, padded);
            for (int i = 0; i < predictors.Length; i++)
            {
                Vector<double> isOneSide = Vector.LessThan<double>(upper, predictors[i]) | Vector.GreaterThan<double>(lower, predictors[i]);
                Vector<double> probability = Vector.ConditionalSelect(isOneSide, Vector.Abs(upperTails[i] - lowerTails[i]), Vector<double>.One - upperTails[i] - lowerTails[i]);
                Vector<double> over = Vector.GreaterThan<double>(probability, new(1e-300)) & (Vector<double>.One / probability);
                Vector<double> byEta = downs[i] - ups[i], up = ups[i] * over, down = downs[i] * over;
                weight[i] += byEta * (down - up);
                upperEta[i] += byEta * up;
                upperOwn[i] += ups[i] * up;
                lowerEta[i] -= byEta * down;
                lowerOwn[i] += downs[i] * down;
                both[i] -= ups[i] * down;
            }
        }
    }
}
