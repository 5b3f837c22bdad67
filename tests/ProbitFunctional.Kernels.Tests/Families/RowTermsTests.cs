using System.Globalization;

namespace ProbitFunctional.Kernels.Tests;

public class RowTermsTests
{
    private const double SmallestNormal = 2.2250738585072014e-308;

    [Theory]
    [InlineData("Probit")]
    [InlineData("Logit")]
    [InlineData("CLogLog")]
    [InlineData("Poisson")]
    public void Every_term_is_within_1e_12_of_its_high_precision_value(string family)
    {
        double[][] cases =
        [
            .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Families", "reference.csv"))
                .Select(line => line.Split(','))
                .Where(cells => cells[0] == family)
                .Select(cells => cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
        ];
        Assert.InRange(cases.Length, 100, 1000);
        foreach (double[] reference in cases)
        {
            double[] got = TermsAt(Named(family), reference[0], reference[1]);
            for (int term = 0; term < got.Length; term++)
            {
                double want = reference[2 + term];
                double allowed = Math.Abs(want) < SmallestNormal ? SmallestNormal : 1e-12 * Math.Abs(want);
                Assert.True(Math.Abs(got[term] - want) <= allowed, $"term {term} at η = {reference[0]}, y = {reference[1]}: {got[term]}, not {want}");
            }
        }
    }

    [Fact]
    public void The_far_left_tail_of_log_Phi_is_not_clipped() =>
        Assert.Equal(-804.6084420137537, TermsAt(new Binomial<ProbitLink>(), -40, 1)[0], 1e-12);

    [Theory]
    [InlineData("Probit")]
    [InlineData("Logit")]
    [InlineData("CLogLog")]
    public void A_certain_outcome_adds_nothing_and_NaN_stays_NaN(string name)
    {
        FamilyKernel family = Named(name);
        Assert.All(TermsAt(family, 1e200, 1).Concat(TermsAt(family, -1e200, 0)), term => Assert.Equal(0, Math.Abs(term)));
        Assert.True(double.IsNaN(TermsAt(family, double.NaN, 1)[0]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(63)]
    [InlineData(64)]
    [InlineData(100)]
    public void Stirlings_gap_is_the_log_factorial_less_its_leading_terms(int n)
    {
        double logFactorial = Enumerable.Range(1, n).Sum(k => Math.Log(k));
        Assert.Equal(logFactorial - (n == 0 ? 0 : (n * Math.Log(n)) - n), Stirling.Gap(n), 1e-12);
    }

    private static double[] TermsAt(FamilyKernel family, double eta, double y)
    {
        Design design = new Rows([[1]], [y]).Build(family);
        LikelihoodSums expected = Likelihood.Evaluate(design, [eta], InformationKind.Expected), observed = Likelihood.Evaluate(design, [eta], InformationKind.Observed);
        return [expected.LogLikelihood, expected.Score[0], expected.Information[0], observed.Information[0]];
    }

    private static FamilyKernel Named(string name) =>
        new FamilyKernel[] { new Binomial<ProbitLink>(), new Binomial<LogitLink>(), new Binomial<CLogLogLink>(), new Poisson<LogLink>() }
            .Single(family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
