using System.Reactive.Linq;
using MathNet.Numerics.Distributions;
using ProbitFunctional.Tests.Fitting;

namespace ProbitFunctional.Tests.Sampling;

/// <summary>Posteriors with cutpoints, blocks, θ or a dispersion: two parameters each, against quadrature of a plain density.</summary>
public class FamilyPosteriorTests
{
    private static readonly double[] Levels = [0, 0, 0, 1, 1, 2, 2, 2, 2, 2], Counts = [0, 1, 1, 2, 3, 7, 0, 12, 4, 0, 9, 1], Amounts = [0.7, 1.9, 1.1, 3.2, 0.4, 2.2, 1.5, 0.9, 4.1, 1.3];

    public static TheoryData<Family> Families => [Family.OrderedProbit, Family.Multinomial, Family.NegativeBinomial, Family.Gaussian, Family.Gamma];

    [Theory]
    [MemberData(nameof(Families))]
    public void Every_sampler_agrees_with_quadrature(Family family)
    {
        Posterior posterior = ModelOf(family).WithPrior(Prior.Normal(0, 2));
        double[] exact = Means(family, (a, b) => LogLikelihood(family, a, b) + Normal.PDFLn(0, 2, a) + LogLastPrior(family, b));
        foreach (Sampler sampler in new[] { Sampler.Auto, Sampler.RandomWalk, Sampler.SingleSite, Sampler.Tailored, Sampler.Hamiltonian })
        {
            Sample sample = posterior.Sample(7, new SampleOptions { Sampler = sampler, BurnIn = 300, Draws = sampler is Sampler.RandomWalk or Sampler.SingleSite ? 3000 : 1200 });
            Assert.All(exact.Zip(sample.Coefficients), pair => Assert.Equal(pair.First, pair.Second.Mean, 4.5 * pair.Second.Mcse));
            Assert.InRange(sample.Divergences, 0, 50);
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void The_log_posterior_is_that_of_the_users_parameters(Family family)
    {
        Posterior posterior = ModelOf(family).WithPrior(Prior.Normal(0, 2));
        Draw draw = posterior.Draws(7).FirstAsync().Wait();
        (double a, double b) = (draw.Position[0], draw.Position[1]);
        double exact = LogLikelihood(family, a, b) + Normal.PDFLn(0, 2, a) + LogLastPrior(family, b);
        Assert.All([draw.LogPosterior, posterior.LogDensity([a, b]), posterior.StartAt([a, b], 1).LogPosterior], found => Assert.Equal(exact, found, 1e-8));
        Assert.Equal(b, posterior.StartAt([a, b], 1).Position[1], 1e-14 * Math.Abs(b));
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Leaving_a_row_out_gives_the_ratio_of_two_integrals(Family family)
    {
        double[] y = ResponsesOf(family);
        double Evidence(double[] rows) => Cells(family, (a, b) => rows.Sum(row => LogDensity(family, a, b, row)) + Normal.PDFLn(0, 2, a) + LogLastPrior(family, b)).Sum(cell => cell.Weight);
        Assert.Equal(Math.Log(Evidence(y) / Evidence([y[0], .. y[2..]])), ModelOf(family).WithPrior(Prior.Normal(0, 2)).Sample(7).LeaveOneOut().RowElpds()[1], 0.04);
    }

    [Fact]
    public void A_users_prior_and_proposal_see_the_dispersion_itself()
    {
        Posterior posterior = ModelOf(Family.Gaussian).WithPrior(Prior.Custom(b => -b[1]));
        double[] exact = Means(Family.Gaussian, (a, b) => LogLikelihood(Family.Gaussian, a, b) - b);
        Proposal walk = Proposal.Symmetric((from, random) => [.. from.Select(value => Normal.Sample(random, value, 0.6))]);
        foreach (Sample sample in new[] { posterior.Sample(7), posterior.Sample(7, new SampleOptions { Proposal = walk, Draws = 6000 }) })
        {
            Assert.Equal("(dispersion)", sample.Coefficients[1].Name);
            Assert.Equal(exact[1], sample.Coefficients[1].Mean, 4.5 * sample.Coefficients[1].Mcse);
        }
    }

    [Fact]
    public void A_normal_prior_that_overrules_the_data_gives_the_mode_with_a_large_dispersion()
    {
        Sample sample = Glm.Create(Family.Gaussian, new double[10, 0], [.. Amounts.Select(y => y + 1000)]).WithPrior(Prior.Normal(0, 1)).Sample(7);
        Assert.InRange(sample.Coefficients[0].Mean, -0.1, 0.1);
        Assert.InRange(sample.Coefficients[1].Median, 5e5, 2e6);
    }

    [Fact]
    public void Counts_that_leave_theta_to_its_prior_say_so_and_a_Poisson_posterior_sees_overdispersion()
    {
        double[] even = [.. Enumerable.Range(0, 60).Select(i => 3.0 + (i % 3))], spread = [.. Enumerable.Range(0, 60).Select(i => Counts[i % 12])];
        string[] Codes(Family family, double[] y) => Glm.Create(family, new double[60, 0], y).WithPrior(Prior.Normal(0, 5)).Sample(7).Codes();
        Assert.Equal(["prior-matters"], Codes(Family.NegativeBinomial, even));
        Assert.Empty(Codes(Family.NegativeBinomial, spread));
        Assert.Equal(["overdispersed"], Codes(Family.Poisson, spread));
        Assert.Empty(Codes(Family.Poisson, even));
    }

    [Theory]
    [InlineData(Family.OrderedLogit)]
    [InlineData(Family.Multinomial)]
    public void The_weakly_informative_prior_does_not_depend_on_a_columns_origin_or_unit(Family family)
    {
        double[] x = [1, 3, 2, 2, 5, 4, 1, 6, 5, 7];
        double Slope(double origin, double unit)
        {
            Model model = Glm.Create(family, Examples.Rows([.. x.Select(value => origin + (unit * value))]), Levels);
            return unit * model.WithPrior(Prior.WeaklyInformative(model)).Mode[family == Family.Multinomial ? 3 : 0];
        }

        Assert.Equal(Slope(0, 1), Slope(2000, 10), 1e-5);
    }

    private static double[] ResponsesOf(Family family) => family switch { Family.NegativeBinomial => Counts, Family.Gaussian or Family.Gamma => Amounts, _ => Levels };

    private static Model ModelOf(Family family) => Glm.Create(family, new double[ResponsesOf(family).Length, 0], ResponsesOf(family));

    private static bool HasShape(Family family) => family is Family.NegativeBinomial or Family.Gaussian or Family.Gamma;

    private static double LogLikelihood(Family family, double a, double b) => ResponsesOf(family).Sum(y => LogDensity(family, a, b, y));

    private static double LogDensity(Family family, double a, double b, double y) => family switch
    {
        Family.OrderedProbit => b <= a ? double.NegativeInfinity : Math.Log(y switch { 0 => Normal.CDF(0, 1, a), 1 => Normal.CDF(0, 1, b) - Normal.CDF(0, 1, a), _ => Normal.CDF(0, 1, -b) }),
        Family.Multinomial => y switch { 0 => 0, 1 => a, _ => b } - Math.Log(1 + Math.Exp(a) + Math.Exp(b)),
        Family.NegativeBinomial => NegativeBinomial.PMFLn(b, b / (b + Math.Exp(a)), (int)y),
        Family.Gaussian => Normal.PDFLn(a, Math.Sqrt(b), y),
        _ => Gamma.PDFLn(1 / b, 1 / b / Math.Exp(a), y),
    };

    /// <summary>A dispersion's prior is centred at the responses' variance; for the Gamma, over their mean square.</summary>
    private static double LogLastPrior(Family family, double b)
    {
        double meanSquare = Amounts.Average(y => y * y), variance = meanSquare - (Amounts.Average() * Amounts.Average());
        return !HasShape(family) ? Normal.PDFLn(0, 2, b)
            : family == Family.NegativeBinomial ? LogNormal.PDFLn(0, 2.5, b)
            : LogNormal.PDFLn(Math.Log(family == Family.Gaussian ? variance : variance / meanSquare), 5, b);
    }

    private static double[] Means(Family family, Func<double, double, double> logDensity)
    {
        (double A, double B, double Weight)[] cells = Cells(family, logDensity);
        return [cells.Sum(cell => cell.A * cell.Weight) / cells.Sum(cell => cell.Weight), cells.Sum(cell => cell.B * cell.Weight) / cells.Sum(cell => cell.Weight)];
    }

    private static (double A, double B, double Weight)[] Cells(Family family, Func<double, double, double> logDensity)
    {
        double[] axis = [.. Enumerable.Range(-70, 141).Select(k => 0.1 * k)];
        return
        [
            .. from a in axis
               from v in axis
               let b = HasShape(family) ? Math.Exp(v) : v
               select (a, b, Math.Exp(logDensity(a, b)) * (HasShape(family) ? b : 1)),
        ];
    }
}
