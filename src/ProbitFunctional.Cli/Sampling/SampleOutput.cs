using ProbitFunctional.Cli.Results;

namespace ProbitFunctional.Cli.Sampling;

/// <summary>A sample as text and as JSON.</summary>
internal sealed class SampleOutput(Sample sample, AnswerTables<Marginal> answers, LeaveOneOut? loo) : IOutput
{
    public string Table() => Sections.Join(
        sample.Summary,
        sample.Message,
        [.. answers.Sections(sample.Posterior.Model, Lines, Lines, "", WithMedians), .. loo is null ? Array.Empty<string>() : [loo.ToString()]]);

    public void AddTo(JsonResult json)
    {
        json.Add(sample.Posterior.Model);
        json.Add("prior", sample.Posterior.PriorText);
        json.Add("sampler", SampleArguments.NameOf(sample.Sampler));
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
        answers.AddTo(json, AddRows);
        if (loo is not null)
        {
            json.AddObject("loo", () =>
            {
                json.Add(("elpd", loo.Elpd), ("stdError", loo.StdError), ("effectiveParameters", loo.EffectiveParameters));
                json.Add("unreliableRows", loo.UnreliableRows);
            });
        }
    }

    private string[] Lines(Marginal[] rows) => SampleTable.marginals(sample.Level, rows);

    // A dose is a ratio, whose median exists where its mean does not.
    private string[] WithMedians(Marginal[] rows)
    {
        string percent = $"{Text.exact(Math.Round(100 * sample.Level, 6))}%";
        static string Cell(double value) => double.IsInfinity(value) ? "unbounded" : Text.digits(4, value);
        return Text.table(
        [
            ["", "Median", $"Lower {percent}", $"Upper {percent}", "Mean", "SD", "Bulk ESS", "R-hat"],
            .. rows.Select(string[] (row) =>
                [Text.printable(row.Name), .. new[] { row.Median, row.Lower, row.Upper, row.Mean, row.Sd }.Select(Cell), Text.decimals(0, Math.Floor(row.EssBulk)), Text.decimals(3, row.Rhat)]),
        ]);
    }

    private static void AddRows(JsonResult json, string name, IEnumerable<Marginal> rows) => json.Add(name, rows, row =>
    {
        json.Add("name", row.Name);
        json.Add(("mean", row.Mean), ("sd", row.Sd), ("mcse", row.Mcse), ("essBulk", row.EssBulk), ("essTail", row.EssTail), ("rhat", row.Rhat));
        json.Add(("lower", row.Lower), ("median", row.Median), ("upper", row.Upper));
    });
}
