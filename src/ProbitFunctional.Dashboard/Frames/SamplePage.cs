using System.Globalization;
using System.Runtime.InteropServices;
using ProbitFunctional.Formulas;
using static ProbitFunctional.Dashboard.Wording;

namespace ProbitFunctional.Dashboard;

/// <summary>The page of a finished sample.</summary>
internal static class SamplePage
{
    public const string TableNote = "Posterior means, with equal-tailed credible intervals.";

    /// <param name="sample">The sample.</param>
    /// <param name="stoppedBy">What ended the run.</param>
    /// <param name="answers">Its answers, which may take as long as the sampling did.</param>
    /// <param name="cancellation">Leaves out the answers that are not yet found.</param>
    public static ResultPage Of(Sample sample, string stoppedBy, Answers<Marginal> answers, CancellationToken cancellation) =>
        new(() => Outline(sample, stoppedBy), outline => AddDetails(outline, sample, answers, cancellation));

    private static Frame Outline(Sample sample, string stoppedBy)
    {
        Model model = sample.Posterior.Model;
        Fact[] facts =
        [
            new("Sampler", SampleTable.samplerName(sample.Sampler)),
            new("Burn-in", Count(sample.BurnIn, "step")),
            .. sample.Thin > 1 ? [new Fact("Thinning", $"1 step in {Whole(sample.Thin)}")] : Array.Empty<Fact>(),
            new("Seed", sample.Seed.ToString(CultureInfo.InvariantCulture)),
            new("Ended by", stoppedBy),
            new("Prior", Safe(sample.Posterior.PriorText)),
        ];
        return About(model, "posterior", Banner.Of(sample.Status, "Converged", sample.Message), facts) with
        {
            Warnings = Messages(sample.Warnings),
            Gauges =
            [
                new("Draws in each chain", Whole(sample.DrawsPerChain), Count(sample.Chains, "chain")),
                ChainGauges.Acceptance(sample.AcceptanceRate, sample.Sampler, model),
                .. ChainGauges.Mixing(sample.Coefficients, sample.Rule),
            ],
            Coefficients = sample.DrawsPerChain == 0 ? null : EstimateTable.Of(TableNote, sample.Level, sample.Coefficients),
            Effects = sample.DrawsPerChain == 0 ? null : EstimateTable.Absent("They are being averaged over the draws."),
            Chains = sample.DrawsPerChain == 0 ? null : Plots(sample),
        };
    }

    private static ChainPlots Plots(Sample sample)
    {
        int[] shown = [.. Enumerable.Range(0, Math.Min(sample.Chains, ChainPlots.MostChains))];
        double[] numbers = [.. Enumerable.Range(1, sample.DrawsPerChain).Select(number => (double)number)];
        ChainSeries SeriesOf(int chain, int coefficient)
        {
            double[] values = ImmutableCollectionsMarshal.AsArray(sample.Values(chain, coefficient))!;
            var means = new double[values.Length];
            double mean = 0;
            for (int i = 0; i < values.Length; i++)
            {
                means[i] = mean += (values[i] - mean) / (i + 1);
            }

            return new(values, means, values);
        }

        string note = sample.Chains > shown.Length ? $" The plots show the first {shown.Length} of {Whole(sample.Chains)} chains." : "";
        return ChainPlots.Of(note, sample.Posterior.Model, sample.Coefficients, shown, [.. shown.Select(_ => numbers)], SeriesOf);
    }

    private static Frame AddDetails(Frame outline, Sample sample, Answers<Marginal> answers, CancellationToken cancellation)
    {
        if (outline.Coefficients is not { } coefficients)
        {
            return outline;
        }

        Model model = sample.Posterior.Model;
        Fit? maximum = Maximum(model, sample.Level);
        EstimateTable Margins(string note, Marginal[] rows) => EstimateTable.Of(note, sample.Level, rows) with { HasZero = false };
        EstimateTable Effects(string note, Marginal[] rows) =>
            EstimateTable.Of(note, sample.Level, rows) is var table && maximum is null ? table : table.Beside(maximum!.Effects());
        EstimateTable Doses(string note, Marginal[] rows) => EstimateTable.OfMedians(note, sample.Level, rows);
        return AnswerParts.Add(WithLoo(outline, answers, cancellation), model, sample.Level, answers, (Effects, Margins, Doses), row => row.Warning, cancellation) with
        {
            Coefficients = maximum is null
                ? coefficients with { Note = $"{coefficients.Note} No single maximum of the likelihood was found to set beside them." }
                : coefficients.Beside(maximum.Coefficients),
            Calibration = Calibration.Of(model, sample.Coefficients.Select(marginal => marginal.Mean)),
        };
    }

    private static Frame WithLoo(Frame frame, Answers<Marginal> answers, CancellationToken cancellation)
    {
        try
        {
            return answers.Loo(null, cancellation) is not { } loo ? frame : frame with
            {
                Gauges = [.. frame.Gauges, new("Leave-one-out ELPD", Decimals(1, loo.Elpd), $"Standard error {Decimals(1, loo.StdError)}", loo.Warnings.IsEmpty ? null : false)],
                Warnings = [.. frame.Warnings, .. Messages(loo.Warnings)],
            };
        }
        catch (Exception error) when (error is OperationCanceledException or BadInputException)
        {
            return frame with { Gauges = [.. frame.Gauges, new("Leave-one-out ELPD", Decimals(1, double.NaN), "The run ended too soon")] };
        }
    }

    /// <summary>Null under separation, and under aliasing, where the fit's coefficients mean other things than the posterior's.</summary>
    private static Fit? Maximum(Model model, double level)
    {
        try
        {
            Fit fit = model.TryFit(new FitOptions { Level = level });
            return fit.Status == Status.Converged && fit.Rank == model.Names.Length ? fit : null;
        }
        catch (BadInputException)
        {
            // Every row has the same response, which only a prior can deal with.
            return null;
        }
    }
}
