using System.Globalization;
using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>Successes out of trials. A row's precomputed value is its failures; a binary row has one of either.</summary>
internal sealed record Binomial<TLink> : FamilyKernel
    where TLink : struct, ILink
{
    public override string Name => TLink.Name;

    public override string Title => TLink.Title;

    public override string? RatioName => TLink.IsCanonical ? "Odds ratio" : null;

    public override bool IsCanonical => TLink.IsCanonical;

    public override int Conditions => 1;

    public override bool HasThirdDerivativeBound => true;

    public override string MeanName => "probability";

    public override bool HasTrials => true;

    public override bool HasCountVariance => !IsQuasi;

    public override double WeightAtZero => TLink.AtZero.Derivative * TLink.AtZero.Derivative / (TLink.AtZero.Mean * (1 - TLink.AtZero.Mean));

    public override string? Problem(double response, double trials) =>
        response <= trials && (IsQuasi ? response >= 0 : Counts.IsCount(response)) ? null
        : IsQuasi ? string.Create(CultureInfo.InvariantCulture, $"a fractional response is from 0 to {trials}")
        : trials == 1 ? "a binary response is 0 or 1. For counts use the Poisson family, and for successes out of several trials give the trials"
        : string.Create(CultureInfo.InvariantCulture, $"the successes are a whole number from 0 to the row's {trials} trials");

    public override string? Degeneracy(Totals totals) => totals.Responses == 0 ? "a failure" : totals.Failures == 0 ? "a success" : null;

    public override void Prepare(Tile tile)
    {
        if (!tile.Layout.Extras.HasFlag(RowExtras.Trials))
        {
            tile.Precomputed.Fill(1);
        }

        Dense.AddScaled(-1, tile.Response, tile.Precomputed);
    }

    public override void Summarise(Tile tile, Span<double> frequencies, Totals totals)
    {
        totals.Failures += Slot.Dot(frequencies, tile.Values.Slot(tile.Layout.PrecomputedSlot), tile.Padded);
        for (int i = 0; (IsQuasi || tile.Layout.Extras.HasFlag(RowExtras.Trials)) && i < tile.Rows; i++)
        {
            double successes = tile.Response[i], failures = tile.Precomputed[i];
            if (successes > 0 && failures > 0)
            {
                totals.Saturated += IsQuasi ? 0 : frequencies[i] * (Stirling.Gap(successes + failures) - Stirling.Gap(successes) - Stirling.Gap(failures));
                totals.SaturatedPass += frequencies[i] * Best(successes, failures);
            }
        }

        // Without an offset, every row has the same two outcomes at zero. So the pass there is summed with the totals.
        if (tile.Layout.OffsetSlot < 0)
        {
            totals.AtZero ??= new(tile.Layout.Columns);
            totals.AtZero.Add(TLink.AtZero, tile, frequencies, Scratch.Slots(2).From(1));
        }
    }

    public override double[] Start(Totals totals) =>
        totals.AtZero is not null ? [0] : [Link((totals.Responses + 0.5) / (totals.Responses + totals.Failures + 1)) - totals.MeanOffset];

    public override double NullValue(Totals totals) => Best(totals.Responses, totals.Failures);

    public override double Saturated(double response, double precomputed, ReadOnlySpan<double> extras) => Best(response, precomputed);

    public override void Terms(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, RowTerms terms) =>
        VectorTerms<Formula>.Write(tile, eta, kind, terms);

    /// <summary>A product cannot show how little is left of a sum near zero, as under separation.</summary>
    public override double SumWithDerivatives(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, Span<double> space) =>
        !IsQuasi && BinaryRows.TryDerivatives<TLink>(tile, eta, kind, new(this, space)) is < -1 and > double.MinValue and var quick
            ? quick
            : base.SumWithDerivatives(tile, eta, extras, kind, space);

    public override double SumLogLikelihood(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, Span<double> space) =>
        !IsQuasi && BinaryRows.TrySum<TLink>(tile, eta) is var quick && double.IsFinite(quick) ? quick : VectorTerms<Formula>.Sum(tile, eta);

    public override double MeanAt(double eta) => TLink.MeanAt(eta);

    public override void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second) =>
        TLink.Means(eta, mean, derivative, second);

    public override double Link(double mean) => TLink.Link(mean);

    public override RowCondition Condition(double response, double precomputed, int index) =>
        response == 0 ? RowCondition.Falls : precomputed > 0 ? RowCondition.Stays : RowCondition.Rises;

    /// <summary>In a one-sided row, expected weight / |score| is the score of the other outcome.</summary>
    public override double LargestWeightRatio(double[] extras) => TLink.LargestScore;

    public override ThirdDerivativeBound ThirdDerivative(double response, double precomputed) => TLink.ThirdDerivative(response, precomputed);

    /// <summary>The greatest value that a row's term can take.</summary>
    private static double Best(double successes, double failures) => successes > 0 && failures > 0
        ? (successes * Math.Log(successes / (successes + failures))) + (failures * Math.Log(failures / (successes + failures)))
        : 0;

    private readonly struct Formula : IRowFormula
    {
        [MethodImpl(Compile.Inline)]
        public static Terms<T> At<T>(T eta, T response, T precomputed, double setting)
            where T : struct, ILanes<T>
        {
            TLink.At(eta, out Outcome<T> success, out Outcome<T> failure);
            T up = response * success.Score;
            T down = Times(precomputed, failure.Score);
            Terms<T> terms;
            terms.LogLikelihood = Times(response, success.Log) + Times(precomputed, failure.Log);
            terms.Score = up - down;
            terms.Expected = (response + precomputed) * Times(success.Score, failure.Score);
            terms.Observed = T.MultiplyAdd(up, success.CurvatureRatio, down * failure.CurvatureRatio);
            terms.LogWeightDerivative = failure.CurvatureRatio - success.CurvatureRatio;
            return terms;
        }

        /// <summary>A product in which 0 × ∞ is 0: an outcome that did not occur may be impossible.</summary>
        [MethodImpl(Compile.Inline)]
        private static T Times<T>(T count, T value)
            where T : struct, ILanes<T> => T.IfEqual(count, 0.0, 0.0, count * value);
    }
}
