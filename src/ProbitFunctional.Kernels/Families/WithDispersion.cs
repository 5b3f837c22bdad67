namespace ProbitFunctional.Kernels;

/// <summary>A row's log density at μ = y, less a constant of the data, and two derivatives by the log of the dispersion.</summary>
internal delegate (double Value, double First, double Second) Normaliser(double response, double logDispersion);

/// <summary>
/// A family with the log of its dispersion φ as a shape, for a posterior: a row's term is the family's own over φ, plus
/// the normaliser.
/// </summary>
internal sealed record WithDispersion(FamilyKernel Mean, Normaliser Normaliser, bool IsSameForAllRows) : FamilyKernel
{
    private static readonly (int, int)[] AllPairs = [(0, 0), (0, 1), (1, 1)];

    public override string Name => Mean.Name;

    public override string Title => Mean.Title;

    public override string? LinkName => Mean.LinkName;

    public override string? RatioName => Mean.RatioName;

    public override int Shapes => 1;

    public override (int First, int Second)[] Pairs => AllPairs;

    public override int SpareSlots => RowTerms.Slots(Mean);

    public override bool IsLogConcave => false;

    public override bool IsDiscrete => false;

    public override int Conditions => Mean.Conditions;

    public override string? Problem(double response, double trials) => Mean.Problem(response, trials);

    public override void Summarise(Tile tile, Span<double> frequencies, Totals totals) => Mean.Summarise(tile, frequencies, totals);

    public override double[] Start(Totals totals) => [.. Mean.Start(totals), Math.Log(DispersionUnit(totals) * Math.Max(totals.ResponseSpread, 1e-14))];

    public override double PredictorUnit(Totals totals) => Mean.PredictorUnit(totals);

    public override double DispersionUnit(Totals totals) => Mean.DispersionUnit(totals);

    public override void Terms(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, RowTerms terms)
    {
        var unit = new RowTerms(Mean, terms.Spare);
        Mean.Terms(tile, eta, [], kind, unit);
        double precision = Math.Exp(-extras[0]);
        (double value, double first, double second) = Normaliser(tile.Response[0], extras[0]);
        for (int i = 0; i < tile.Rows; i++)
        {
            if (!IsSameForAllRows)
            {
                (value, first, second) = Normaliser(tile.Response[i], extras[0]);
            }

            double scaled = unit.LogLikelihood[i] * precision;
            terms.LogLikelihood[i] = scaled + value;
            terms.Score(0)[i] = unit.Score()[i] * precision;
            terms.Score(1)[i] = first - scaled;
            terms.Weight(0)[i] = unit.Weight()[i] * precision;
            terms.Weight(1)[i] = kind == InformationKind.Observed ? terms.Score(0)[i] : 0;

            // The score has mean zero, so that of the scaled term is the normaliser's derivative.
            terms.Weight(2)[i] = -second - (kind == InformationKind.Observed || !IsSameForAllRows ? scaled : first);
        }
    }

    public override double SumLogLikelihood(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, Span<double> space) => IsSameForAllRows
        ? (Mean.SumLogLikelihood(tile, eta, [], space) * Math.Exp(-extras[0])) + (Slot.Sum(Products.Frequencies(tile, space), tile.Padded) * Normaliser(1, extras[0]).Value)
        : base.SumLogLikelihood(tile, eta, extras, space);

    public override double Saturated(double response, double precomputed, ReadOnlySpan<double> extras) => Normaliser(response, extras[0]).Value;

    public override void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second) =>
        Mean.Means(eta, mean, derivative, second);

    public override double Link(double mean) => Mean.Link(mean);

    public override RowCondition Condition(double response, double precomputed, int index) => Mean.Condition(response, precomputed, index);

    public override ParameterLayout Parameters(int columns) => new Layout(columns);

    private sealed class Layout(int columns) : ShapeLayout(columns, "(dispersion)")
    {
        protected override double Reported(double shape) => Math.Exp(shape);

        protected override double Shape(double reported) => Math.Log(reported);

        protected override double Derivative(double shape) => Math.Exp(shape);
    }
}
