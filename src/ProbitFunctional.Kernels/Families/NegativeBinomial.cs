using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Counts with mean μ = exp(η) and variance μ + αμ², where α = 1 / θ. The shape is t = log(1 + α × the mean count): the
/// likelihood is close to quadratic in it, and the Poisson limit is the ordinary point t = 0. Every formula holds there.
/// </summary>
/// <remarks>
/// A row's term is its value at μ = y less half its deviance, so that large counts lose no digits. θ has no expected
/// information in closed form, and its observed one stands in.
/// </remarks>
internal sealed record NegativeBinomial(double MeanCount = 1) : FamilyKernel
{
    private static readonly (int, int)[] AllPairs = [(0, 0), (0, 1), (1, 1)];

    public override string Name => "negative-binomial";

    public override string Title => "Negative binomial";

    public override string MeanName => "expected count";

    public override string RatioName => "Rate ratio";

    public override int Shapes => 1;

    public override (int First, int Second)[] Pairs => AllPairs;

    public override int SpareSlots => 3;

    public override double ShapeFloor => 0;

    public override bool IsLogConcave => false;

    public override int Conditions => 1;

    public override string? Problem(double response, double trials) => Counts.IsCount(response) ? null : $"a negative binomial response is {Counts.Support}";

    public override void Prepare(Tile tile) => Counts.WriteLogs(tile);

    public override void Summarise(Tile tile, Span<double> frequencies, Totals totals)
    {
        totals.AddResponseSpread(tile, frequencies);
        totals.Saturated += Counts.Saturated(tile, frequencies);
    }

    public override FamilyKernel For(Totals totals) => this with { MeanCount = Math.Max(totals.Responses, 0.5) / totals.Observations };

    /// <summary>e^t is the ratio of the variance to the mean at the mean count, so it starts at that of the counts.</summary>
    public override double[] Start(Totals totals) =>
        [Counts.LogRate(totals), Math.Log(Math.Max(1, totals.ResponseSpread * totals.ResponseSquares / totals.Observations / MeanCount))];

    public override double[][] OtherExtras(Totals totals) => [[0], [Scalars.Log1p(3 * MeanCount)]];

    public override void Terms(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, RowTerms terms)
    {
        double alpha = Alpha(extras);
        if (!(alpha is >= 0 and < 1e100))
        {
            terms.LogLikelihood.Fill(double.NegativeInfinity);
            return;
        }

        WriteRemainders(tile.Response, alpha, terms.Spare);
        if (Wide.IsSupported)
        {
            Loop<Wide>(tile, eta, alpha, alpha + (1 / MeanCount), kind == InformationKind.Observed, terms);
        }
        else
        {
            Loop<Native>(tile, eta, alpha, alpha + (1 / MeanCount), kind == InformationKind.Observed, terms);
        }
    }

    public override double Saturated(double response, double precomputed, ReadOnlySpan<double> extras) => Alpha(extras) is > 0 and var alpha
        ? Stirling.Remainder(response + (1 / alpha)).Value - Stirling.Remainder(1 / alpha).Value - (0.5 * Scalars.Log1p(alpha * response))
        : 0;

    public override double MeanAt(double eta) => Math.Exp(eta);

    public override void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second) =>
        VectorMeans<LogLink>.Write(eta, mean, derivative, second);

    public override double Link(double mean) => Math.Log(mean);

    public override RowCondition Condition(double response, double precomputed, int index) => Counts.Condition(response);

    public override ParameterLayout Parameters(int columns) => new Layout(columns, MeanCount);

    /// <summary>δ(y + θ) − δ(θ) and two derivatives by α, in three slots. δ is the remainder of Stirling's formula.</summary>
    [MethodImpl(Compile.Loop)]
    private static void WriteRemainders(Span<double> counts, double alpha, Span<double> slots)
    {
        Span<(double Value, double First, double Second)> small = stackalloc (double, double, double)[Stirling.RemainderFrom];
        double theta = 1 / alpha;
        var byTheta = theta < small.Length ? Stirling.Remainder(small.Length + theta) : default;
        for (int y = small.Length - 1; y >= 0; y--)
        {
            byTheta = theta < small.Length ? Stirling.StepDown(y + theta, byTheta) : default;
            small[y] = theta < small.Length
                ? (byTheta.Value, -theta * theta * byTheta.First, theta * theta * theta * ((theta * byTheta.Second) + (2 * byTheta.First)))
                : BySeries(y, alpha);
        }

        Span<double> values = slots.Slot(0), firsts = slots.Slot(1), seconds = slots.Slot(2);
        for (int i = 0; i < counts.Length; i++)
        {
            (double value, double first, double second) = counts[i] < small.Length ? small[(int)counts[i]] : BySeries(counts[i], alpha);
            (values[i], firsts[i], seconds[i]) = (value - small[0].Value, first - small[0].First, second - small[0].Second);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static (double Value, double First, double Second) BySeries(double count, double alpha)
    {
        double share = 1 / (1 + (alpha * count)), square = share * share;
        (double value, double first, double second) = Stirling.RemainderOfInverse(alpha * share);
        return (value, first * square, square * ((second * square) - (2 * first * count * share)));
    }

    /// <summary>With s = (y − μ) / (1 + αμ), z = αs and M = (z − log(1 + z)) / z², the deviance's part of the score by α is s²M.</summary>
    [MethodImpl(Compile.Loop)]
    private static void Loop<T>(Tile tile, Span<double> eta, double alpha, double byShape, bool observes, RowTerms terms)
        where T : struct, ILanes<T>
    {
        ref double remainders = ref GetReference(terms.Spare), output = ref GetReference(terms.LogLikelihood);
        int padded = tile.Padded;
        for (int i = 0; i < padded; i += T.Count)
        {
            T y = T.Load(ref GetReference(tile.Response), i), mean = Elementary<T>.Exp(T.Load(ref GetReference(eta), i), out _);
            T spreadAtY = T.MultiplyAdd(y, alpha, 1.0), share = 1.0 / T.MultiplyAdd(mean, alpha, 1.0), shareAtY = 1.0 / spreadAtY;
            T score = (y - mean) * share, z = score * alpha, ratio = spreadAtY * share, log = Elementary<T>.Log(ratio, z);
            T m = Remainder(z, ratio, log, out T mByZ);
            T logRatio = Elementary<T>.Log(y / (mean * ratio), (y - mean) * shareAtY / mean);
            T halfDeviance = T.IfEqual(y, 0.0, 0.0, y * logRatio) - (score * T.IfEqual(z, 0.0, 1.0, log / z));
            T value = T.Load(ref remainders, i) - (Elementary<T>.Log(spreadAtY, y * alpha) * 0.5) - halfDeviance;
            T expected = mean * share, half = y * shareAtY * 0.5;
            T first = T.Load(ref remainders, Tile.Capacity + i) - half + (score * score * m);
            T second = T.Load(ref remainders, (2 * Tile.Capacity) + i) + (half * half * 2.0) + (score * score * ((score * mByZ * share) - (m * expected * 2.0)));

            // The logarithms need normal numbers. A mean beyond them is too far to matter, but for a count of zero.
            T.Store(T.IfLess(y * 1e-290, mean + double.Epsilon, T.IfLess(mean * (alpha + 1), 1e290, value, double.NegativeInfinity), double.NegativeInfinity), ref output, i);
            T.Store(score, ref output, Tile.Capacity + i);
            T.Store(first * byShape, ref output, (2 * Tile.Capacity) + i);
            T.Store(observes ? expected * ratio : expected, ref output, (3 * Tile.Capacity) + i);
            T.Store(observes ? score * expected * byShape : 0.0, ref output, (4 * Tile.Capacity) + i);
            T.Store(T.MultiplyAdd(second, byShape, first) * -byShape, ref output, (5 * Tile.Capacity) + i);
        }
    }

    /// <summary>M(z) and its derivative. Near zero the formulas cancel, and M = Σ (−z)ᵏ / (k + 2) serves.</summary>
    [MethodImpl(Compile.Inline)]
    private static T Remainder<T>(T z, T onePlusZ, T log, out T derivative)
        where T : struct, ILanes<T>
    {
        const double Near = 0.03;
        T series = 0.0, seriesDerivative = 0.0;
        foreach (double coefficient in (ReadOnlySpan<double>)[1.0 / 12, -1.0 / 11, 1.0 / 10, -1.0 / 9, 1.0 / 8, -1.0 / 7, 1.0 / 6, -1.0 / 5, 1.0 / 4, -1.0 / 3, 1.0 / 2])
        {
            seriesDerivative = T.MultiplyAdd(seriesDerivative, z, series);
            series = T.MultiplyAdd(series, z, coefficient);
        }

        T inverse = 1.0 / z, direct = (z - log) * inverse * inverse;
        derivative = T.IfLess(T.Abs(z), Near, seriesDerivative, ((1.0 / onePlusZ) - (direct * 2.0)) * inverse);
        return T.IfLess(T.Abs(z), Near, series, direct);
    }

    private double Alpha(ReadOnlySpan<double> extras) => Scalars.Expm1(extras[0]) / MeanCount;

    private sealed class Layout(int columns, double meanCount) : ShapeLayout(columns, "(theta)")
    {
        protected override double Reported(double shape) => meanCount / Scalars.Expm1(shape);

        protected override double Shape(double reported) => Scalars.Log1p(meanCount / reported);

        protected override double Derivative(double shape) => -Reported(shape) * (1 + (Reported(shape) / meanCount));
    }
}
