using FsCheck;
using FsCheck.Fluent;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Testing;

/// <summary>
/// A joint-distribution test, after Geweke (2004), "Getting it right". Coefficients from the prior are an exact draw from
/// the posterior of responses that are simulated at them, so steps must leave their distribution as it was. Replicates
/// are independent, and a statistic's change in each is symmetric about zero, which bounds the false alarms exactly.
/// </summary>
internal sealed class JointTest(
    Prior prior, Func<int, Random, IReadOnlyList<double>> draw, Proposal proposal, Func<Posterior, ChainState, ChainState> step)
{
    /// <summary>With many fewer, not even changes that all have one sign would pass the bound.</summary>
    public const int LeastReplicates = 100;

    private const double FalseAlarmRate = 1e-6;
    private const int Steps = 10;

    /// <summary>A dispersion's default prior depends on the responses, so it cannot be drawn first. This one stands in, for θ too.</summary>
    private const double LogShapeMean = 0, LogShapeSd = 0.5;

    /// <summary>Independent draws of five cutpoints are in order once in 120 times.</summary>
    private const int MostDraws = 5000;

    /// <summary>Half the mean at which <see cref="PlainFamily.Draw"/> cuts, so that no count that is kept comes from a cut mean.</summary>
    private const double LargestCount = 5e5;

    public Property Judge(Dataset data, int replicates)
    {
        var random = new Random(data.Seed);
        FamilyKernel family = Models.withFullLikelihood(data.ToModel()).Design.Family;
        double[][] changes = [.. Enumerable.Range(0, replicates).Select(_ => Change(data, family, random)).OfType<double[]>()];
        int moved = changes.Count(change => change.Any(value => value != 0));
        return Law.NoneOf(Faults(data, changes)).Classify(moved < LeastReplicates / 2, "too few chains moved to judge");
    }

    private static IEnumerable<FormattableString> Faults(Dataset data, double[][] changes)
    {
        IEnumerable<string> names = Models.withFullLikelihood(data.ToModel()).Names;
        string[] statistics = ["the log posterior", .. names, .. names.Select(name => $"the size of {name}")];

        // By Hoeffding's inequality, a score exceeds t with a probability of at most 2 exp(−t² / 2).
        double bound = Math.Sqrt(2 * Math.Log(2 * statistics.Length / FalseAlarmRate));
        for (int k = 0; k < statistics.Length; k++)
        {
            double score = SignedRankScore([.. changes.Select(change => change[k]).Where(value => value != 0)]);
            if (Math.Abs(score).Exceeds(bound))
            {
                yield return $"From exact draws of the posterior, {Steps} steps {(score > 0 ? "raise" : "lower")} {statistics[k]} by {Math.Abs(score):F1} standard errors, where chance allows {bound:F1}. Check the proposal's density, and that the prior's is that of its draws.";
            }
        }
    }

    private static double SignedRankScore(double[] changes)
    {
        double[] ranks = changes.Select(Math.Abs).Ranks();
        return ranks.Length == 0 ? 0 : ranks.Zip(changes, Math.CopySign).Sum() / Math.Sqrt(ranks.Sum(rank => rank * rank));
    }

    private static double[] Statistics(ChainState state) => [state.LogPosterior, .. state.Position, .. state.Position.Select(Math.Abs)];

    /// <summary>What steps do to each statistic in one replicate.</summary>
    private double[]? Change(Dataset data, FamilyKernel family, Random random)
    {
        if (Simulate(data, family, random) is not var (posterior, start))
        {
            return null;
        }

        // Reversible steps make their two ends exchangeable. A sweep is not reversible, so it is set against an independent draw.
        ChainState? before = proposal.Sampler == Sampler.SingleSite ? Simulate(data, family, random)?.Start : start;
        ChainState after = Enumerable.Range(0, Steps).Aggregate(start, (state, _) => step(posterior, state));
        return before is null ? null : [.. Statistics(after).Zip(Statistics(before), (last, first) => last - first)];
    }

    /// <summary>From the prior, restricted to the cutpoints' order; null if no draw is in order.</summary>
    private double[]? DrawParameters(Dataset data, FamilyKernel family, Random random)
    {
        (int shapes, int gaps) = (family.Shapes, family.Cutpoints);
        bool addsShape = shapes > 0 && !prior.Kind.IsCustom;
        int count = data.CoefficientCount + (data.Plain.HasDispersion ? 1 : 0) - (addsShape ? 1 : 0);
        for (int attempt = 0; attempt < MostDraws; attempt++)
        {
            double[] truth = [.. draw(count, random)];
            if (truth.Length != count)
            {
                throw new BadInputException($"The draw from the prior has {truth.Length} values, but the model has {count} coefficients. Return one for each.");
            }

            if (Enumerable.Range(count - gaps, gaps).All(k => truth[k - 1] < truth[k]))
            {
                return addsShape ? [.. truth, LogNormal.Sample(random, LogShapeMean, LogShapeSd)] : truth;
            }
        }

        return null;
    }

    /// <summary>Null if the responses are of no use. That depends on them alone, so the draws that are left are still exact.</summary>
    private (Posterior Posterior, ChainState Start)? Simulate(Dataset data, FamilyKernel family, Random random)
    {
        if (DrawParameters(data, family, random) is not { } truth)
        {
            return null;
        }

        Dataset simulated = data.With(row => row with { Weight = 1, Y = data.Plain.Draw(data.ColumnsOf(row), row, truth, random) });
        if (simulated.Rows.Any(row => !(row.Y <= LargestCount)) || simulated.Rows.DistinctBy(row => row.Y).Count() < data.Plain.Levels)
        {
            return null;
        }

        Posterior posterior = Posteriors.withLogShapePrior(LogShapeMean, LogShapeSd, simulated.ToModel().WithPrior(prior));
        return proposal.NeedsMaximum && !posterior.HasMaximum ? null : (posterior, posterior.StartAt(truth, random.NextInt64()));
    }
}
