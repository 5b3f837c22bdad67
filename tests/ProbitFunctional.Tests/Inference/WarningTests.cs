using MathNet.Numerics.Distributions;
using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Inference;

public class WarningTests
{
    /// <summary>Every other row lies so many standard deviations above its mean, and the rest as far below.</summary>
    [Theory]
    [InlineData(Family.Poisson, 13, true)]
    [InlineData(Family.Poisson, 10, false)]
    [InlineData(Family.Logit, 6, true)]
    [InlineData(Family.Logit, 5, false)]
    public void Counts_that_vary_too_much_are_warned_of(Family family, int residual, bool isDue)
    {
        double mean = family == Family.Poisson ? 100 : 50;
        double[] y = [.. Enumerable.Range(0, 400).Select(i => mean + (i % 2 == 0 ? residual : -residual))];
        Fit fit = Glm.Create(family, new double[400, 0], y, new() { Trials = family == Family.Poisson ? null : [.. y.Select(_ => 100.0)] }).Fit();
        Assert.Equal(isDue ? ["overdispersed"] : [], fit.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void A_level_with_one_event_has_an_unreliable_Wald_interval_and_one_with_ten_has_not()
    {
        Fit fit = Glm.Create(Family.Poisson, Rows([0, 1, 0], [0, 0, 1]), [400, 10, 1], new() { Names = ["common", "rare"] }).Fit();
        Assert.Matches("interval of rare, .*Fit.Profile", Assert.Single(fit.Warnings).Message);
    }

    [Theory]
    [InlineData(StandardErrors.HC1, 1, true)]
    [InlineData(StandardErrors.HC1, 40, false)]
    [InlineData(StandardErrors.Clustered, 40, true)]
    [InlineData(StandardErrors.Clustered, 400, false)]
    public void A_sandwich_error_that_rests_on_few_rows_or_clusters_is_warned_of(StandardErrors errors, int treated, bool isDue)
    {
        double[] y = Column("income");
        var options = new ModelOptions { Names = ["treated"], Clusters = [.. y.Select((_, i) => i / 40)] };
        Fit fit = Glm.Create(Family.Poisson, Rows([.. y.Select((_, i) => i < treated ? 1.0 : 0)]), y, options).Fit(new FitOptions { StandardErrors = errors });
        Assert.Equal(isDue, fit.Warnings.Any(warning => warning.Code == "robust-unreliable" && warning.Message.Contains("treated (1.", StringComparison.Ordinal)));
    }

    /// <summary>Both groups have the same mean, so every observation has the same share of the slope's variance.</summary>
    [Fact]
    public void A_weight_counts_as_so_many_rows_under_a_sandwich_error()
    {
        IEnumerable<Warning> Warnings(double weight) => Glm
            .Create(Family.Poisson, Rows([0, 0, 1, 1]), [30, 34, 31, 33], new() { Names = ["treated"], Weights = [weight, weight, weight, weight] })
            .Fit(new FitOptions { StandardErrors = StandardErrors.HC0 }).Warnings;
        Assert.Contains("treated (4", Assert.Single(Warnings(1)).Message, StringComparison.Ordinal);
        Assert.Empty(Warnings(5));
    }

    [Fact]
    public void Weights_that_are_not_whole_are_warned_of()
    {
        IEnumerable<string> Codes(double scale) => Election(Family.Logit, new() { Weights = [.. Column("educ").Select(weight => weight * scale)] }).Warnings.Select(warning => warning.Code);
        Assert.Equal(["fractional-weights"], Codes(0.5));
        Assert.Empty(Codes(0.1 * 30));
    }

    [Theory]
    [InlineData(Family.Poisson, StandardErrors.Expected)]
    [InlineData(Family.Poisson, StandardErrors.HC1)]
    [InlineData(Family.Logit, StandardErrors.Expected)]
    public void No_warning_cries_wolf_where_the_model_is_right(Family family, StandardErrors errors)
    {
        var random = new Random(1);
        int alarms = Enumerable.Range(0, 200).Count(_ =>
        {
            double[] x = [.. Normal.Samples(random, 0, 1).Take(300)];
            double[] y = [.. x.Select(value => (double)(family == Family.Poisson ? Poisson.Sample(random, Math.Exp(value / 2)) : Binomial.Sample(random, 1 / (1 + Math.Exp(-value)), 5)))];
            var options = new ModelOptions { Trials = family == Family.Poisson ? null : [.. x.Select(_ => 5.0)] };
            return !Glm.Create(family, Rows(x), y, options).Fit(new FitOptions { StandardErrors = errors }).Warnings.IsEmpty;
        });
        Assert.InRange(alarms, 0, 3);
    }
}
