using System.Reactive.Linq;
using MathNet.Numerics.Distributions;

namespace ProbitFunctional.Tests.Sampling;

/// <summary>
/// The scalable sampler on tall data. The rows take few distinct values, so a full-data sampler can run on their groups,
/// which have the same likelihood.
/// </summary>
public class TallDataTests
{
    /// <summary>A level of ten rows, and two outliers in the first column.</summary>
    private static readonly (double[] X, int Rows)[] Groups =
        [([-1, 0], 6000), ([0, 0], 7000), ([0.5, 0], 4000), ([1.5, 0], 3000), ([0, 1], 10), ([6, 0], 1), ([-40, 0], 1)];

    [Theory]
    [InlineData(Family.Probit, "weak", false)]
    [InlineData(Family.Logit, "t", true)]
    [InlineData(Family.CLogLog, "flat", true)]
    [InlineData(Family.Poisson, "normal", true)]
    [InlineData(Family.Logit, "custom", false)]
    [InlineData(Family.Poisson, "covariance", false)]
    public void It_is_chosen_and_agrees_with_the_full_data_sampler(Family family, string kind, bool hasExtras)
    {
        (Model tall, Model grouped) = Models(family, hasExtras);
        Prior prior = kind switch
        {
            "weak" => Prior.WeaklyInformative(tall),
            "t" => Prior.StudentT(4, 0, 1),
            "flat" => Prior.Flat,
            "normal" => Prior.Normal(0, 0.5),
            "covariance" => Prior.Normal([0, 0, 1], new double[,] { { 1, 0, 0.5 }, { 0, 1, 0 }, { 0.5, 0, 2 } }),
            _ => Prior.Custom(b => b[1] < 0 ? double.NegativeInfinity : -b.Sum(Math.Abs)),
        };

        Sample found = tall.WithPrior(prior).Sample(7), exact = grouped.WithPrior(prior).Sample(7, new SampleOptions { Sampler = Sampler.Hamiltonian, Draws = 4000 });
        Assert.Equal(Sampler.Scalable, found.Sampler);
        Assert.All(found.Coefficients.Zip(exact.Coefficients), pair =>
        {
            Assert.Equal(pair.Second.Mean, pair.First.Mean, 4.5 * double.Hypot(pair.First.Mcse, pair.Second.Mcse));
            Assert.Equal(1, pair.First.Sd / pair.Second.Sd, 0.06);
            Assert.Equal(pair.Second.Lower, pair.First.Lower, 0.25 * pair.Second.Sd);
        });
    }

    [Fact]
    public void A_draw_reads_a_few_rows_and_finds_its_log_posterior_when_asked()
    {
        Posterior posterior = Models(Family.Logit, false).Tall.WithPrior(Prior.Normal(0, 1));
        ChainState state = Enumerable.Range(0, 1000).Aggregate(posterior.Start(7), (chain, _) => posterior.Step(Proposal.Scalable, chain));
        Assert.InRange(state.rowsRead / 1000.0, 10, 20);
        Assert.Equal(posterior.LogDensity(state.Position), state.LogPosterior);

        Draw draw = posterior.Draws(7).FirstAsync().Wait();
        Assert.Equal(posterior.LogDensity(draw.Position), draw.LogPosterior);
    }

    [Fact]
    public void Effects_are_within_a_fiftieth_of_a_deviation_of_the_average_over_all_rows()
    {
        Sample sample = Models(Family.Probit, false).Tall.WithPrior(Prior.Normal(0, 1)).Sample(7, draws: 500);
        for (int j = 1; j <= 2; j++)
        {
            double Effect(IReadOnlyList<double> b) =>
                b[j] * Groups.Sum(g => g.Rows * Normal.PDF(0, 1, b[0] + (b[1] * g.X[0]) + (b[2] * g.X[1]))) / Groups.Sum(g => g.Rows);
            var exact = Marginal.Of("exact", [.. Enumerable.Range(0, 4).Select(c => Enumerable.Range(0, 500).Select(k => Effect(sample.Position(c, k))).ToArray())]);
            Marginal found = sample.Effects()[j - 1];
            Assert.Equal(exact.Mean, found.Mean, 0.02 * exact.Sd);
            Assert.Equal(exact.Sd, found.Sd, 0.02 * exact.Sd);
        }
    }

    [Fact]
    public void A_family_without_a_bound_is_refused_by_name_and_passed_by()
    {
        Posterior posterior = Models(Family.NegativeBinomial, false).Tall.WithPrior(Prior.Normal(0, 1));
        Assert.Contains("negative-binomial", Assert.Throws<BadInputException>(() => posterior.Draws(7, new SampleOptions { Sampler = Sampler.Scalable })).Message);
        Assert.NotEqual(Sampler.Scalable, posterior.TrySample(7, new SampleOptions { BurnIn = 0, Draws = 1 }).Sampler);
    }

    /// <summary>The extras are weights, trials for a binomial response, and offsets.</summary>
    private static (Model Tall, Model Grouped) Models(Family family, bool hasExtras)
    {
        var random = new Random(1);
        bool isCount = family is Family.Poisson or Family.NegativeBinomial;
        (double[] X, double Offset, double Trials, double Weight, double Y) Row(double[] x)
        {
            (double offset, int trials, int weight) = hasExtras ? (0.3 * random.Next(2), isCount ? 1 : random.Next(1, 4), random.Next(1, 3)) : (0, 1, 1);
            double mean = Math.Exp(-1 + (0.4 * x[0]) + offset);
            return (x, offset, trials, weight, x[0] is < -10 or > 5 ? 1 : isCount ? Poisson.Sample(random, mean) : Binomial.Sample(random, mean / (1 + mean), trials));
        }

        Model Of((double[] X, double Offset, double Trials, double Weight, double Y)[] rows, bool hasWeights) => Glm.Create(
            family,
            rows.Select(row => row.X).ToArray(),
            [.. rows.Select(row => row.Y)],
            new()
            {
                Weights = hasWeights ? [.. rows.Select(row => row.Weight)] : null,
                Trials = hasExtras && !isCount ? [.. rows.Select(row => row.Trials)] : null,
                Offset = hasExtras ? [.. rows.Select(row => row.Offset)] : null,
            });

        (double[] X, double Offset, double Trials, double Weight, double Y)[] all = [.. Groups.SelectMany(g => Enumerable.Repeat(g.X, g.Rows)).Select(Row)];
        return (Of(all, hasExtras), Of([.. all.GroupBy(row => row with { Weight = 0 }).Select(same => same.Key with { Weight = same.Sum(row => row.Weight) })], true));
    }
}
