using System.Collections.Immutable;
using System.Diagnostics;
using Microsoft.FSharp.Core;
using static ProbitFunctional.Dashboard.Wording;

namespace ProbitFunctional.Dashboard;

/// <summary>
/// The draws of some chains so far. The diagnostics are those of the run's summaries. A bare stream of draws has none,
/// and gets them from the draws that the page keeps, as a long run may.
/// </summary>
internal sealed class WatchedChains(Model model, SampleOptions options, params Fact[] facts) : WatchedRun(model)
{
    private readonly Dictionary<int, ChainRecord> chains = [];
    private readonly Throttle diagnosing = new(TimeSpan.FromHours(1));
    private readonly long started = Stopwatch.GetTimestamp();
    private (ImmutableArray<Marginal> Marginals, string Note) diagnosis = ([], "");
    private RunningSummary? latest;
    private long draws;
    private long accepted;
    private bool hasMoreChains;

    /// <summary>A frame takes about 2 ms for each coefficient to make, and more to draw.</summary>
    public override TimeSpan Interval => TimeSpan.FromMilliseconds(Math.Clamp(30 * Model.Names.Length, ShortestIntervalMs, LongestIntervalMs));

    public override Frame? Opening => Stopwatch.GetElapsedTime(started) < Interval ? Heading(hasDraws: false, facts) : null;

    public void Add(Draw draw)
    {
        CheckLength(draw.Position.Length);
        lock (Gate)
        {
            if (!chains.TryGetValue(draw.Chain, out ChainRecord? record) && chains.Count < ChainPlots.MostChains)
            {
                chains[draw.Chain] = record = new(draw.Chain, draw.Position.Length);
            }

            record?.Add(draw);
            hasMoreChains |= record is null;
            draws++;
            accepted += draw.Accepted ? 1 : 0;
            Moved();
        }
    }

    public void Add(RunningSummary summary)
    {
        lock (Gate)
        {
            latest = summary;
            Moved();
        }
    }

    public override Frame Describe(bool isOver)
    {
        ChainView[] views;
        RunningSummary? summary;
        double rate;
        lock (Gate)
        {
            (views, summary, rate) = ([.. chains.Values.Select(record => record.Copy())], latest, (double)accepted / draws);
        }

        if (views.Length > 0 && (isOver || diagnosis.Marginals.IsEmpty || diagnosing.IsRested))
        {
            diagnosis = diagnosing.Time(TimeSpan.Zero, () => summary is null || IsNeedless(summary, views) ? Diagnose(views) : Diagnose(summary));
        }

        Sampler sampler = summary?.Sampler ?? Sampler.Auto;
        Fact[] known = sampler == Sampler.Auto ? facts : [new("Sampler", SampleTable.samplerName(sampler)), .. facts];
        return Heading(hasDraws: views.Length > 0, known) with
        {
            Gauges =
            [
                Progress(summary, views),
                ChainGauges.Acceptance(summary?.AcceptanceRate ?? rate, sampler, Model),
                .. ChainGauges.Mixing(diagnosis.Marginals, options.Stop),
            ],
            Coefficients = diagnosis.Marginals.IsEmpty ? null : EstimateTable.Of($"{SamplePage.TableNote}{diagnosis.Note}", options.Level, diagnosis.Marginals),
            Chains = views.Length == 0 ? null : Plots(views),
        };
    }

    private static Gauge Progress(RunningSummary? summary, ChainView[] views) => summary switch
    {
        { } when summary.BurnInDone < summary.BurnIn =>
            new("Burn-in steps", Whole(summary.BurnInDone), $"of {Whole(summary.BurnIn)}", null, (double)summary.BurnInDone / summary.BurnIn),
        { PlannedDraws: { } planned } =>
            new("Draws in each chain", Whole(summary.Draws), $"of {Whole(planned)}", null, (double)summary.Draws / planned),
        _ => new("Draws in each chain", Whole(summary?.Draws ?? views.Select(view => view.Count).DefaultIfEmpty().Min())),
    };

    /// <summary>Diagnosing a long run of cheap draws costs a sixth of making them, and plenty of spaced ones tell as much.</summary>
    private static bool IsNeedless(RunningSummary summary, ChainView[] views) =>
        !summary.diagnosis.IsValueCreated && views.Length == summary.Chains && views.All(view => view is { Spacing: >= 8, Spaced.Length: >= 1024 });

    private static (ImmutableArray<Marginal>, string) Diagnose(RunningSummary summary) =>
        (summary.Coefficients, $" From the first {Count(summary.DiagnosedDraws, "draw")} of each chain.");

    private Frame Heading(bool hasDraws, Fact[] known) =>
        About(Model, "posterior", Banner.Running(hasDraws ? "Sampling" : "Warming up", "The estimates are not final."), known);

    private (ImmutableArray<Marginal>, string) Diagnose(ChainView[] views)
    {
        // For a moment, one chain may have been thinned once more than the next.
        long spacing = views.Max(view => view.Spacing);
        int length = views.Min(view => (int)(((view.Spaced.Length - 1) * view.Spacing / spacing) + 1));
        double[] Pooled(int j) => [.. views.SelectMany(view => view.Values(j).Where((_, i) => i * view.Spacing % spacing == 0).Take(length))];
        string thinned = spacing > 1 ? $" From one draw in {Whole(spacing)}, so all draws together have a larger ESS." : "";
        return (
            Marginals.ofMany(1, options.Level, views.Length, length, Model.Names, FuncConvert.FromFunc<int, double[]>(Pooled)),
            hasMoreChains ? $"{thinned} From the first {views.Length} chains." : thinned);
    }

    private ChainPlots Plots(ChainView[] views)
    {
        string note = string.Concat(
            views[0].Count > views[0].Recent.Length ? $" The autocorrelations are those of the latest {Whole(views[0].Recent.Length)} draws." : "",
            hasMoreChains ? $" The plots show the first {views.Length} chains." : "");
        return ChainPlots.Of(
            note, Model, diagnosis.Marginals, [.. views.Select(view => view.Chain)], [.. views.Select(view => view.Numbers())], (k, j) => views[k].Series(j));
    }
}
