using ProbitFunctional.Cli.Results;

namespace ProbitFunctional.Cli.Sampling;

/// <summary>A sample as text and as JSON.</summary>
internal sealed class SampleOutput(Sample sample, Marginal[]? effects) : IOutput
{
    public string Table() => Sections.Join(
        sample.Summary,
        sample.Message,
        effects is { Length: > 0 } ? [Sections.Effects(sample.Posterior.Model, SampleTable.marginals(sample.Level, effects))] : []);

    public void AddTo(JsonResult json)
    {
        json.Add(sample.Posterior.Model);
        json.Add("prior", sample.Posterior.Prior.ToString());
        json.Add("sampler", SampleArguments.Samplers[(int)sample.Sampler]);
        json.Add("samplerReason", sample.SamplerReason);
        json.Add("seed", sample.Seed);
        json.Add("chains", sample.Chains);
        json.Add("draws", sample.DrawsPerChain);
        json.Add("burnIn", sample.BurnIn);
        json.Add("thin", sample.Thin);
        json.Add("stoppedBy", sample.StoppedBy);
        json.Add("acceptanceRate", sample.AcceptanceRate);
        json.Add("divergences", sample.Divergences);
        json.Add("level", sample.Level);
        AddRows(json, "coefficients", sample.Coefficients);
        if (effects is not null)
        {
            AddRows(json, "effects", effects);
        }
    }

    private static void AddRows(JsonResult json, string name, IEnumerable<Marginal> rows) => json.Add(name, rows, row =>
    {
        json.Add("name", row.Name);
        json.Add(("mean", row.Mean), ("sd", row.Sd), ("mcse", row.Mcse), ("essBulk", row.EssBulk), ("essTail", row.EssTail), ("rhat", row.Rhat));
        json.Add(("lower", row.Lower), ("median", row.Median), ("upper", row.Upper));
    });
}
