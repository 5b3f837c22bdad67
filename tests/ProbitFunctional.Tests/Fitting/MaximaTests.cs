using MathNet.Numerics.Distributions;
using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Fitting;

/// <summary>That a fit which is called converged is at the highest maximum, wherever it started.</summary>
public class MaximaTests
{
    /// <summary>The penalised likelihood is written out for a logit line, and searched on a grid that is far finer than its peaks.</summary>
    [Fact]
    public void No_point_is_higher_than_Firths_result()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 40; trial++)
        {
            double[] x = [.. LogNormal.Samples(random, 0, 1 + (trial % 3)).Take(8 + trial)];
            double[] y = [.. x.Select(value => random.NextDouble() < 1 / (1 + Math.Exp(2 - (2 * value))) ? 1.0 : 0)];
            double Penalised(double a, double b)
            {
                double value = 0, s0 = 0, s1 = 0, s2 = 0;
                for (int i = 0; i < x.Length; i++)
                {
                    double eta = a + (b * x[i]), odds = Math.Exp(-Math.Abs(eta)), weight = odds / ((1 + odds) * (1 + odds));
                    (value, s0, s1, s2) = (value + (y[i] * eta) - Math.Max(eta, 0) - Math.Log(1 + odds), s0 + weight, s1 + (weight * x[i]), s2 + (weight * x[i] * x[i]));
                }

                return value + (0.5 * Math.Log((s0 * s2) - (s1 * s1)));
            }

            FitState found = Glm.Logit(Rows(x), y).Fit(Method.Firth).State;
            double highest = (from a in Enumerable.Range(-30, 45) from b in Enumerable.Range(-45, 60) select Penalised(a / 5.0, Math.Exp(b / 6.0))).Max();
            Near(Penalised(found.Coefficients[0], found.Coefficients[1]), found.LogLikelihood, 1e-9);
            Assert.True(found.LogLikelihood >= highest - 1e-9, $"Trial {trial} ends at {found}, below {highest}.");
        }
    }

    /// <summary>An exponential can follow either end of a U. The right end is the higher, and the start is at the left.</summary>
    [Fact]
    public void A_lesser_maximum_of_a_likelihood_is_left_by_the_default_method_and_reported_by_the_others()
    {
        Model model = Glm.Create(ResponseFamily.Gaussian(Link.Log), Rows([.. Enumerable.Range(-5, 11).Select(i => (double)i)]), [20, 1, 0, 0, 0, 0, 0, 0, 0, 1, 40]);
        double[] start = [-12, -3];
        Assert.InRange(model.Fit(new FitOptions { Start = start }).Coefficients[1].Estimate, 3, 4);
        Fit newton = model.TryFit(new FitOptions { Start = start, Method = Method.Newton });
        Assert.Equal(Status.NotConverged, newton.Status);
        Assert.Contains("lesser maximum", newton.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Family.Probit)]
    [InlineData(Family.Logit)]
    [InlineData(Family.CLogLog)]
    [InlineData(Family.Poisson)]
    [InlineData(Family.NegativeBinomial)]
    [InlineData(Family.Gamma)]
    public void A_constant_in_the_offset_moves_only_the_intercept_and_takes_no_more_steps(Family family)
    {
        var random = new Random((int)family);
        double[] offset = [.. Column("educ").Select(value => value / 4)], y = Column(family <= Family.CLogLog ? "vote" : "income");
        Fit Fit(double constant) => Glm.Create(family, Rows(Column("age")), y, new() { Offset = [.. offset.Select(value => value + constant)] }).Fit();
        Fit plain = Fit(0);
        foreach (double constant in Enumerable.Range(0, 10).Select(_ => (random.NextDouble() - 0.5) * 1000))
        {
            Fit moved = Fit(constant);
            HasEstimates(moved, [.. plain.State.Coefficients.Select((value, j) => j == 0 ? value - constant : value)]);
            Assert.InRange(moved.Iterations, 1, plain.Iterations + 1);
        }
    }

    [Theory]
    [InlineData("vote ~ age + offset(20 * age)", 1, 20)]
    [InlineData("vote ~ 0 + factor(educ) + offset(0 * age + 60)", 0, 60)]
    public void An_offset_that_the_columns_span_is_taken_up_at_the_start(string formula, int moved, double by)
    {
        Table anes = Table.Read("anes96.csv");
        Fit fit = Glm.FromFormula(formula, anes, Family.CLogLog).Fit(Method.Auto, Stop.Accurate.Or(Stop.After(12)));
        Near(Glm.FromFormula(formula.Split(" + offset")[0], anes, Family.CLogLog).Fit().Coefficients[moved].Estimate - by, fit.Coefficients[moved].Estimate, 1e-7);
    }

    [Fact]
    public void A_step_that_stalls_meets_a_tolerance_but_is_not_converged()
    {
        Fit fit = Election(Family.Probit).TryFit(new FitOptions { Step = (model, state) => model.MoveTo(state, state.Coefficients), Stop = Stop.Absolute(1e-6) });
        Assert.Equal(Status.NotConverged, fit.Status);
        Assert.Contains("standard errors from the highest point", fit.Message, StringComparison.Ordinal);
    }

    /// <summary>While the far row is in doubt, its weight makes Newton's step look tiny.</summary>
    [Fact]
    public void A_short_next_step_is_no_proof_of_being_close()
    {
        Model model = Glm.Logit(Rows([.. Column("selfLR"), 1e9]), [.. Column("vote"), 1]);
        Fit fit = model.TryFit(Method.Newton, Stop.LogLikelihood(0.01));
        Assert.InRange(fit.Coefficients[1].Estimate, 0, 1e-6);
        Assert.Equal(Status.NotConverged, fit.Status);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(33_000)]
    public void Equal_states_step_to_equal_states(int rows)
    {
        (double[][] x, double[] y) = Simulate(rows, 3);
        Model model = Glm.Probit(x, y), twin = Glm.Probit(x, y);
        Method[] methods = [Method.Auto, Method.Fisher, Method.Newton, Method.Firth];

        // The same coefficients are reached by each method, by a move, and in a model with the same rows.
        FitState[] states =
        [
            .. from each in new[] { model, twin }
               from method in methods
               let path = each.States(new() { Method = method }).Take(4).ToArray()
               from state in path.Concat(path.Zip(path[1..], (before, after) => each.MoveTo(before, after.Coefficients)))
               select state,
        ];
        IGrouping<FitState, FitState>[] groups = [.. states.GroupBy(state => state)];
        Assert.All(groups, group => Assert.True(group.Count() >= 2));
        Assert.All(groups, group => Assert.All(methods, method => Assert.Single(group.Select(state => model.Step(state, method)).Distinct())));
    }
}
