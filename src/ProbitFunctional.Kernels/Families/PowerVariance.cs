using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// A family whose variance is a dispersion times a power of its mean. A row's term is minus half its deviance, so the
/// dispersion plays no part in the estimates.
/// </summary>
internal abstract record PowerVariance<TLink, TFormula> : FamilyKernel
    where TLink : struct, IMeanLink
    where TFormula : struct, IRowFormula
{
    public override string? LinkName => TLink.Name;

    public override string? RatioName => TLink.Power == 0 ? "Ratio of means" : null;

    public override bool IsCanonical => TLink.Power == 1 - Power;

    /// <summary>A row's term is y μ^(1−q) / (1−q) − μ^(2−q) / (2−q), and these make both parts concave in η.</summary>
    public override bool IsLogConcave => IsCanonical || TLink.Power == 2 - Power || (TLink.Power == 0 && Power is >= 1 and <= 2);

    public override bool HasDispersion => true;

    public override bool IsDiscrete => false;

    public override int Conditions => TLink.Power == 0 && Power < 2 ? 1 : 0;

    /// <summary>q, in variance = dispersion × μ^q.</summary>
    protected abstract double Power { get; }

    public override void Prepare(Tile tile) => Counts.WriteLogs(tile);

    public override void Summarise(Tile tile, Span<double> frequencies, Totals totals) => totals.AddResponseSpread(tile, frequencies);

    public override double[] Start(Totals totals)
    {
        double mean = totals.Responses / totals.Observations, size = Size(totals);
        return TLink.Power switch
        {
            0 => [totals.Responses > 0 || Power > 0 ? Counts.LogRate(totals) : Math.Log(size) - totals.MeanOffset],
            1 when Power == 0 => [mean - totals.MeanOffset],

            // No row's η may start on the wrong side of zero.
            _ when mean < 0 => [Link(-size) - totals.GreatestOffset],
            _ => [Link(Power > 0 && mean > 0 ? mean : size) - totals.LeastOffset],
        };
    }

    public override double PredictorUnit(Totals totals) => Math.Pow(Size(totals), TLink.Power);

    public override double DispersionUnit(Totals totals) => Math.Pow(Size(totals), 2 - Power);

    public override void Terms(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, RowTerms terms) =>
        VectorTerms<TFormula>.Write(tile, eta, kind, terms, Power);

    public override double SumLogLikelihood(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, Span<double> space) =>
        VectorTerms<TFormula>.Sum(tile, eta, Power);

    public override double MeanAt(double eta) =>
        TLink.Power == 0 ? Math.Exp(eta) : TLink.Power == 1 && Power == 0 ? eta : base.MeanAt(eta);

    public override void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second)
    {
        if (TLink.Power == 0 || Power == 0)
        {
            VectorMeans<TLink>.Write(eta, mean, derivative, second);
        }
        else
        {
            VectorMeans<PositiveMean>.Write(eta, mean, derivative, second);
        }
    }

    public override double Link(double mean) => TLink.Power == 0 ? Math.Log(mean) : Math.Pow(mean, TLink.Power);

    public override RowCondition Condition(double response, double precomputed, int index) => Counts.Condition(response);

    /// <summary>The chain rule, for terms by log μ.</summary>
    [MethodImpl(Compile.Inline)]
    protected static Terms<T> ByEta<T>(Terms<T> terms, T derivative, T second)
        where T : struct, ILanes<T>
    {
        if (TLink.Power != 0)
        {
            terms.LogLikelihood = T.IfEqual(terms.LogLikelihood, terms.LogLikelihood, terms.LogLikelihood, double.NegativeInfinity);
            terms.Expected *= derivative * derivative;
            terms.Observed = (terms.Observed * derivative * derivative) - (terms.Score * second);
            terms.Score *= derivative;
            terms.LogWeightDerivative = (terms.LogWeightDerivative * derivative) + (second * 2.0 / derivative);
        }

        return terms;
    }

    private static double Size(Totals totals) => totals.ResponseSquares > 0 ? Math.Sqrt(totals.ResponseSquares / totals.Observations) : 1;

    /// <summary>A new row may lie where the mean would not be above zero. It then has none.</summary>
    private readonly struct PositiveMean : IInverseLink
    {
        [MethodImpl(Compile.Inline)]
        public static T Mean<T>(T eta, out T derivative, out T second)
            where T : struct, ILanes<T> => T.IfLess(0.0, eta, TLink.Mean(eta, out derivative, out second), double.NaN);
    }
}
