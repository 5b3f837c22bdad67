using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class ResponseTests
{
    private static readonly Table Groups = Csv("k,f,n,p,short,g|7,13,20,0.35,0.35,a|0,0,0,NA,0,a|29,71,100,0.29,0.29,a|1,2,3,0.3333333,0.33,b");

    [Theory]
    [InlineData("cbind(k, f)", null, null)]
    [InlineData("cbind(p * n, (1 - p) * n)", null, null)]
    [InlineData("cbind(dead = k, alive = n - k)", null, null)]
    [InlineData("I(p * n)", "n", null)]
    [InlineData("p", null, "n")]
    [InlineData("k/n", null, "n")]
    public void Each_way_to_write_successes_among_trials_gives_the_binomial_likelihood(string response, string? trials, string? weights)
    {
        static double LogMass(int k, int n, double p) => MathNet.Numerics.Distributions.Binomial.PMFLn(p, n, k);
        Fit fit = Glm.FromFormula($"{response} ~ g", Groups, Family.Logit, new() { Trials = trials, Weights = weights }).Fit();
        Assert.Equal(3, fit.Model.Observations);
        Close(LogMass(7, 20, 0.3) + LogMass(29, 100, 0.3) + LogMass(1, 3, 1.0 / 3), fit.LogLikelihood, 1e-10);
    }

    [Theory]
    [InlineData("short", null, "n", "line 5: short is 0.33 and n is 3")]
    [InlineData("k", null, "n", "give the trials in place of the weights")]
    [InlineData("p", "n", null, "give its trials as the weights")]
    [InlineData("cbind(k, 10 - k)", null, null, "line 4: 10 - k is -19, but failures")]
    [InlineData("cbind(p, f)", null, null, "line 2: p is 0.35, but successes")]
    [InlineData("cbind(k, f)", "n", null, "Leave out the column of trials")]
    [InlineData("I(k + 1)", "n", null, "line 3")]
    public void A_response_that_is_no_count_of_successes_is_refused(string response, string? trials, string? weights, string mention) =>
        Refused(() => Glm.FromFormula($"{response} ~ g", Groups, Family.Logit, new() { Trials = trials, Weights = weights }), mention);

    [Theory]
    [InlineData("log(t)", 1)]
    [InlineData("log(2 * t/8)", 4)]
    [InlineData("log(end - 5) - log(2)", 2)]
    public void A_row_with_no_exposure_and_no_events_is_no_row(string offset, double factor)
    {
        Fit fit = Glm.FromFormula($"k ~ offset({offset})", Csv("k,t,end|3,2,7|0,0,5|0,4,9|6,6,11"), Family.Poisson).Fit();
        Assert.Equal((3, 0), (fit.Model.Rows, fit.Model.DroppedRows));
        Close(Math.Log(factor * 9 / 12), fit.Coefficients[0].Estimate, 1e-7);
    }

    [Theory]
    [InlineData("k ~ offset(log(t))", "k,t|3,2|1,0")]
    [InlineData("k ~ offset(-log(t))", "k,t|3,2|0,0")]
    [InlineData("k ~ log(t)", "k,t|3,2|0,0")]
    public void Any_other_logarithm_of_zero_is_refused(string formula, string rows) => Refused(() => Glm.FromFormula(formula, Csv(rows), Family.Poisson), "line 3");

    [Fact]
    public void A_small_rate_is_not_taken_for_a_count_of_zero() => Refused(() => Glm.FromFormula("k ~ 1", Csv("k|3|1e-9"), Family.Poisson), "line 3");
}
