namespace ProbitFunctional.Kernels.Tests;

public class BinaryRowsTests
{
    [Theory]
    [InlineData(true, 0.5)]
    [InlineData(true, 12)]
    [InlineData(false, 0.5)]
    [InlineData(false, 200)]
    public void A_pass_over_binary_rows_equals_the_scalar_sums_at_every_remainder(bool isProbit, double size)
    {
        double Cdf(double z) => isProbit ? NormalCdf(z) : 1 / (1 + Math.Exp(-z));
        double Density(double z) => isProbit ? NormalDensity(z) : Cdf(z) * Cdf(-z);
        foreach (int count in Enumerable.Range(1, 18).Concat([255, 256, 257, 1001]))
        {
            Rows counts = Rows.Random(count, 1), rows = new(counts.X, [.. counts.Y.Select(y => y % 2)]) { Offset = counts.Offset };
            double value = 0, score = 0, expected = 0, observed = 0;
            for (int i = 0; i < count; i++)
            {
                double x = rows.X[i][0], sign = (2 * rows.Y[i]) - 1, z = sign * ((size * x) + rows.Offset![i]), ratio = Density(z) / Cdf(z);
                value += Math.Log(Cdf(z));
                score += sign * ratio * x;
                expected += ratio * Density(z) / Cdf(-z) * x * x;
                observed += (isProbit ? ratio * (ratio + z) : Density(z)) * x * x;
            }

            Design design = rows.Build(isProbit ? new Binomial<ProbitLink>() : new Binomial<LogitLink>());
            LikelihoodSums pass = Likelihood.Evaluate(design, [size], InformationKind.Expected);
            Assert.Equal(
                [value, score, expected, observed],
                [pass.LogLikelihood, pass.Score[0], pass.Information[0], Likelihood.Evaluate(design, [size], InformationKind.Observed).Information[0]],
                (double want, double got) => Math.Abs(want - got) <= 1e-9 * (1 + Math.Abs(want)));
        }
    }

    [Fact]
    public void A_log_likelihood_near_zero_keeps_its_digits()
    {
        Design design = new Rows([[1], [-1], [1]], [1, 0, 1]).Build();
        Assert.Equal(1, Likelihood.Evaluate(design, [50], InformationKind.None).LogLikelihood / (-3 * Math.Exp(-50)), 1e-13);
    }

    [Fact]
    public void A_product_that_underflows_gives_way_to_the_sum()
    {
        const double Eta = 1e12;
        Design design = new Rows([.. Enumerable.Repeat<double[]>([1], 256)], new double[256]).Build(new Binomial<ProbitLink>());
        Assert.Equal(1, Likelihood.Evaluate(design, [Eta], InformationKind.None).LogLikelihood / (-256 * Eta * Eta / 2), 1e-13);
    }

    private static double NormalDensity(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);

    /// <summary>Its power series near zero, and Laplace's continued fraction in the tails.</summary>
    private static double NormalCdf(double z)
    {
        double series = 1, fraction = Math.Abs(z);
        for (int k = 200; k > 0; k--)
        {
            (series, fraction) = (1 + (series * z * z / ((2 * k) + 1)), Math.Abs(z) + (k / fraction));
        }

        return Math.Abs(z) < 2 ? 0.5 + (NormalDensity(z) * z * series) : z < 0 ? NormalDensity(z) / fraction : 1 - (NormalDensity(z) / fraction);
    }
}
