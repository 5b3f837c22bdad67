using static ProbitFunctional.Dashboard.Wording;

namespace ProbitFunctional.Dashboard;

/// <summary>The figures that say how all the chains are doing, against their targets.</summary>
internal static class ChainGauges
{
    /// <summary>The targets are those of the tuning. No verdict rests on them, so the gauge neither passes nor fails.</summary>
    public static Gauge Acceptance(double rate, Sampler sampler, Model model) => new("Acceptance rate", Decimals(3, rate), sampler switch
    {
        Sampler.RandomWalk when model.Names.Length > 1 => "Best near 0.23",
        Sampler.RandomWalk or Sampler.SingleSite => "Best near 0.44",
        Sampler.Hamiltonian => "Best near 0.85",
        Sampler.Tailored or Sampler.Scalable => "Should be above 0.2",
        _ => "",
    });

    /// <param name="marginals">The coefficients' diagnostics; empty while there are too few draws.</param>
    /// <param name="rule">The stop rule, which may ask for a larger ESS than the verdict does.</param>
    public static Gauge[] Mixing(IReadOnlyList<Marginal> marginals, StopRule<RunningSummary>? rule)
    {
        double Worst(Func<Marginal, double> figure, Func<double, double, double> worse) => marginals.Count == 0 ? double.NaN : marginals.Select(figure).Aggregate(worse);
        double rhat = Worst(marginal => marginal.Rhat, Math.Max), ess = Worst(marginal => marginal.EssBulk, Math.Min);
        double target = (rule?.Thresholds(Criterion.BulkEss) ?? []).Append(Diagnoses.LeastEss).Max();
        return
        [
            new("Largest R-hat", Decimals(4, rhat), $"Target: at most {Text.exact(Diagnoses.LargestRhat)}", double.IsNaN(rhat) ? null : rhat <= Diagnoses.LargestRhat),
            new("Smallest bulk ESS", Whole(ess), $"Target: at least {Whole(Math.Ceiling(target))}", double.IsNaN(ess) ? null : ess >= target, ess < target ? ess / target : null),
        ];
    }
}
