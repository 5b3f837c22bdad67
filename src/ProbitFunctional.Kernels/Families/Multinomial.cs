using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>Levels in no order, with P(level k) ∝ exp(ηₖ). The first level is the base, with η = 0; level k has block k − 1.</summary>
internal sealed record Multinomial : Categorical
{
    private (int, int)[] pairs = [];

    public override string Name => "multinomial";

    public override string Title => "Multinomial logit";

    public override string RatioName => "Relative risk ratio";

    public override bool IsOrdered => false;

    public override int Blocks => Math.Max(1, LevelNames.Length - 1);

    public override (int First, int Second)[] Pairs => pairs;

    /// <summary>Each block's probability.</summary>
    public override int SpareSlots => Blocks;

    public override bool IsCanonical => true;

    /// <summary>One offset cannot say which levels it favours.</summary>
    public override bool TakesOffset => false;

    public override int Conditions => Blocks;

    public override Categorical WithLevels(string[] levels) => this with { LevelNames = levels, pairs = PairSums.AllPairs(levels.Length - 1) };

    public override double[] Start(Totals totals) => [.. totals.LevelCounts![1..].Select(count => Math.Log(count / totals.LevelCounts[0]))];

    public override void Terms(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, RowTerms terms)
    {
        if (Wide.IsSupported)
        {
            Loop<Wide>(tile, eta, kind != InformationKind.None, terms);
        }
        else
        {
            Loop<Native>(tile, eta, kind != InformationKind.None, terms);
        }
    }

    /// <summary>The odds of a level against the base.</summary>
    public override void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second) =>
        VectorMeans<LogLink>.Write(eta, mean, derivative, second);

    public override double Link(double mean) => Math.Log(mean);

    /// <summary>The row's own level must not fall against any other.</summary>
    public override RowCondition Condition(double response, double precomputed, int index) => new((int)response - 1, index < response ? index - 1 : index);

    /// <summary>A probability changes, relative to itself, by its η's change less their mean change.</summary>
    public override double LargestWeightRatio(double[] extras) => 2;

    public override MeanFunction MeanFunction(int columns) => new SoftmaxMeans(this, columns);

    public override ParameterLayout Parameters(int columns) => new Layout(columns, LevelNames);

    /// <summary>The sum of exponentials is taken from its largest term, and the others are summed apart, so that 1 − P keeps its digits.</summary>
    [MethodImpl(Compile.Loop)]
    private void Loop<T>(Tile tile, Span<double> eta, bool weighs, RowTerms terms)
        where T : struct, ILanes<T>
    {
        ref double predictors = ref GetReference(eta), shares = ref GetReference(terms.Spare);
        ref double scores = ref GetReference(terms.Score()), weights = ref GetReference(terms.Weight());
        int padded = tile.Padded, blocks = Blocks;
        for (int i = 0; i < padded; i += T.Count)
        {
            T level = T.Load(ref GetReference(tile.Response), i), largest = 0.0, likeliest = 0.0, own = 0.0;
            for (int b = 0; b < blocks; b++)
            {
                T predictor = T.Load(ref predictors, (b * Tile.Capacity) + i);
                likeliest = T.IfLess(largest, predictor, b + 1, likeliest);
                largest = T.IfLess(largest, predictor, predictor, largest);
                own = T.IfEqual(level, b + 1, predictor, own);
            }

            T others = T.IfEqual(likeliest, 0.0, 0.0, Elementary<T>.Exp(-largest, out _));
            for (int b = 0; b < blocks; b++)
            {
                T share = Elementary<T>.Exp(T.Load(ref predictors, (b * Tile.Capacity) + i) - largest, out _);
                T.Store(share, ref shares, (b * Tile.Capacity) + i);
                others += T.IfEqual(likeliest, b + 1, 0.0, share);
            }

            T over = 1.0 / (others + 1.0);
            T.Store(own - largest - Elementary<T>.Log(others + 1.0, others), ref GetReference(terms.LogLikelihood), i);
            for (int a = 0, pair = 0; a < blocks; a++)
            {
                T probability = T.Load(ref shares, (a * Tile.Capacity) + i) * over;
                T complement = T.IfEqual(likeliest, a + 1, others * over, 1.0 - probability);
                T.Store(T.IfEqual(level, a + 1, complement, -probability), ref scores, (a * Tile.Capacity) + i);
                for (int b = a; weighs && b < blocks; b++)
                {
                    T other = b == a ? complement : -T.Load(ref shares, (b * Tile.Capacity) + i) * over;
                    T.Store(probability * other, ref weights, (pair++ * Tile.Capacity) + i);
                }
            }
        }
    }

    private sealed class Layout(int columns, string[] levels) : ParameterLayout(columns)
    {
        public override string[] Names(string[] columnNames) => [.. levels[1..].SelectMany(level => columnNames.Select(name => $"{level} ~ {name}"))];

        public override int ColumnOf(int parameter) => parameter % Columns;
    }
}
