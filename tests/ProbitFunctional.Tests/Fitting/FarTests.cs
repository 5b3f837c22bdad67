using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Fitting;

public class FarTests
{
    public static TheoryData<Method> Methods => Examples.Methods;

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_maximum_is_reached_from_a_far_start(Method method)
    {
        foreach (double far in new[] { 5, -300, 1e15, 1e300 })
        {
            var options = new FitOptions { Method = method, Start = [far, -far, far] };
            HasEstimates(Election(Family.Probit).Fit(options), -3.2713403743, 0.68231955833, -0.00018273461057);
            HasEstimates(Election(Family.Poisson).Fit(options), 0.58528045839, -0.025626354797, 0.017025783448);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Rows_forty_standard_deviations_out_count_in_full(Method method)
    {
        // By symmetry the maximum is at zero, where the far rows have log Φ(−40) and the others log ½.
        var options = new ModelOptions { Offset = [-40, 40, 0, 0] };
        Fit fit = Glm.Create(Family.Probit, new double[4, 0], [1, 0, 1, 0], options).Fit(new FitOptions { Method = method, Start = [3] });
        HasEstimates(fit, 0);
        Near((2 * -804.6084420137537) + (2 * Math.Log(0.5)), fit.LogLikelihood, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Counts_in_the_millions_give_the_logs_of_their_means(Method method)
    {
        Fit fit = Glm.Poisson(Rows([0, 0, 1, 1]), [3e6, 5e6, 9e8, 7e8]).Fit(method);
        HasEstimates(fit, Math.Log(4e6), Math.Log(200));
        HasErrors(fit, Math.Sqrt(1 / 8e6), Math.Sqrt((1 / 8e6) + (1 / 16e8)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Timestamps_fit_beside_tiny_values(Method method)
    {
        double[][] x = Rows([.. Column("selfLR").Select(value => value * 1e-9)], [.. Column("age").Select(age => 1.7e9 + age)]);
        HasEstimates(Glm.Probit(x, Column("vote")).Fit(method), -3.2713403743 + (1.7e9 * 0.00018273461057), 0.68231955833e9, -0.00018273461057);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_year_with_its_square_fits_as_the_centred_year_does(Method method)
    {
        Fit Quadratic(double origin)
        {
            double[] year = [.. Column("educ").Select(educ => origin + educ)];
            return Glm.Logit(Rows(year, [.. year.Select(value => value * value)]), Column("vote")).Fit(method);
        }

        Fit centred = Quadratic(-4), raw = Quadratic(2016);
        Near(centred.LogLikelihood, raw.LogLikelihood, 1e-12);
        Near(centred.Coefficients[2].Estimate, raw.Coefficients[2].Estimate, 1e-6);
        Near(centred.Coefficients[2].StdError, raw.Coefficients[2].StdError, 1e-6);
        Assert.Equal("collinear", Assert.Single(raw.Warnings).Code);
    }

    [Fact]
    public void A_loose_tolerance_is_honoured_with_a_warning()
    {
        Fit fit = Election(Family.Probit).Fit(Method.Fisher, Stop.Absolute(0.5));
        Assert.Equal("loose-tolerance", Assert.Single(fit.Warnings).Code);
        Assert.Contains("standard errors from the maximum", fit.Warnings[0].Message);
    }
}
