using ProbitFunctional.Formulas;
using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class EffectTests
{
    private static readonly Subject[] Rows = Subject.Many(700, 1);

    public static TheoryData<Family, string, string> Models { get; } = new()
    {
        { Family.Probit, "Y ~ X + Z + G", "X Z G[b] G[c]" },
        { Family.Logit, "Y ~ G * X + I(X^2) + X:Z", "G[b] G[c] X Z" },
        { Family.CLogLog, "Y ~ 0 + G:log(X) + sqrt(X):exp(Z):X + factor(K)", "factor(K)[2] factor(K)[3] G[b] G[c] X Z" },
        { Family.Poisson, "Y ~ I(X^Z / (1 + abs(Z)) - log10(X) * -log2(X)) + log1p(X) + offset(log(X)) + offset(K / 9)", "X Z" },
        { Family.Probit, "Y ~ X + G + I(X * (G == \"b\")) + factor(K) + I(K * Z) - 1", "X G[b] G[c] factor(K)[2] factor(K)[3] Z" },
        { Family.Probit, "Y ~ ns(X, 3) * G + poly(Z, 3):X + pmin(Z, 0.3) + scale(log(X, 3)):ifelse(Z > 0, Z^2, 0)", "X G[b] G[c] Z" },
        { Family.Logit, "Y ~ Wide * Z", string.Join(' ', Enumerable.Range(1, 12).Select(i => $"Wide[w{i:00}]")) + " Z" },
    };

    /// <summary>An effect from predictions alone: a central difference, or a difference of levels.</summary>
    internal static double FromPredictions(Predictor predictor, string effect)
    {
        const double Step = 1e-6;
        double Mean(Func<Subject, Subject> change) =>
            predictor.Predict(Table.FromRows(Rows.Select(change))).Zip(Rows, (prediction, row) => prediction.Mean * row.W).Sum() / Rows.Sum(row => row.W);
        return effect.TrimEnd(']').Split('[') switch
        {
            ["X"] => (Mean(row => row with { X = row.X + Step }) - Mean(row => row with { X = row.X - Step })) / (2 * Step),
            ["Z"] => (Mean(row => row with { Z = row.Z + Step }) - Mean(row => row with { Z = row.Z - Step })) / (2 * Step),
            ["G", var level] => Mean(row => row with { G = level }) - Mean(row => row with { G = "a" }),
            ["Wide", var level] => Mean(row => row with { Wide = level }) - Mean(row => row with { Wide = "w00" }),
            [_, var level] => Mean(row => row with { K = level[0] - '0' }) - Mean(row => row with { K = 1 }),
            _ => throw new ArgumentOutOfRangeException(nameof(effect)),
        };
    }

    internal static Model Weighted(Family family, string formula) => Glm.FromFormula(formula, Rows, family, new() { Weights = "W" });

    [Theory]
    [MemberData(nameof(Models))]
    public void An_effect_is_the_numerical_derivative_or_difference_of_the_mean_prediction(Family family, string formula, string names)
    {
        Fit fit = Weighted(family, formula).Fit();
        Assert.Equal(names.Split(' '), fit.Effects().Select(effect => effect.Name));
        Assert.All(fit.Effects(), effect => Close(FromPredictions(fit.ToPredictor(), effect.Name), effect.Estimate, 1e-7, 0.1));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void An_effects_error_is_that_of_its_numerical_gradient(Family family, string formula, string names)
    {
        const double Step = 1e-5;
        Fit fit = Weighted(family, formula).Fit(new() { StandardErrors = StandardErrors.HC0 });
        double[] At(int moved, double by) => Kernels.EffectGradients.Average(
            Kernels.MeanFunction.Of(fit.Model.Design), EffectVariables.Of(fit.Model).Rows, [.. fit.Coefficients.Select((c, j) => c.Estimate + (j == moved ? by : 0))], default).Values;
        var jacobian = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfColumns(
            fit.Coefficients.Select((_, j) => At(j, Step).Zip(At(j, -Step), (up, down) => (up - down) / (2 * Step))));
        var covariance = jacobian * fit.Covariance() * jacobian.Transpose();

        Assert.Equal(names.Split(' ').Length, covariance.RowCount);
        Assert.All(fit.Effects(), (effect, k) => Close(Math.Sqrt(covariance[k, k]), effect.StdError, 1e-6));
    }

    [Fact]
    public void The_effect_of_a_lone_condition_is_the_difference_of_two_shares()
    {
        (double Share, double Variance) Group(bool above)
        {
            int[] outcomes = [.. Rows.Where(row => row.X > 1.5 == above).Select(row => row.Y)];
            return (outcomes.Average(), outcomes.Average() * (1 - outcomes.Average()) / outcomes.Length);
        }

        Coefficient effect = Assert.Single(Glm.FromFormula("Y ~ I(X > 1.5)", Rows, Family.Probit).Fit().Effects());
        Assert.Equal("I(X > 1.5)[TRUE]", effect.Name);
        Close(Group(true).Share - Group(false).Share, effect.Estimate, 1e-6);
        Close(Math.Sqrt(Group(true).Variance + Group(false).Variance), effect.StdError, 1e-6);
    }

    [Fact]
    public void Arrays_timestamps_and_rows_on_disk_give_the_same_effects()
    {
        Subject[] rows = [.. Subject.Many(20_000, 2).Select(row => row with { X = Math.Round(row.X * 100) })];
        Subject[] stamped = [.. rows.Select(row => row with { X = row.X + 1.7e9 })];
        var expected = Glm.FromFormula("Y ~ X + Z", rows, Family.Probit).Fit().Effects();
        Model[] others =
        [
            Glm.Probit([.. stamped.Select(row => new[] { row.X, row.Z })], [.. rows.Select(row => (double)row.Y)]),
            Glm.FromFormula("Y ~ I(X + 0) + Z", stamped, Family.Probit, new() { Storage = Storage.Disk }),
        ];
        Assert.All(others, model => Assert.All(model.Fit().Effects(), (effect, k) =>
        {
            Close(expected[k].Estimate, effect.Estimate, 1e-6);
            Close(expected[k].StdError, effect.StdError, 1e-6);
        }));
    }

    [Fact]
    public void An_effect_that_aliasing_leaves_open_is_not_a_number_and_the_others_stand()
    {
        var rows = Rows.Where(row => (row.G, row.K) != ("c", 3)).Select(row => new { row.Y, row.X, row.Z, row.G, row.K, Twice = 2 * row.Z }).ToArray();
        var effects = Glm.FromFormula("Y ~ X + Z + Twice + G * factor(K)", rows, Family.Logit).Fit().Effects();
        Assert.Equal(["Z", "Twice", "G[c]", "factor(K)[3]"], effects.Where(effect => double.IsNaN(effect.Estimate)).Select(effect => effect.Name));

        Coefficient without = Glm.FromFormula("Y ~ X + Z + factor(K + 3 * (G == \"b\") + 6 * (G == \"c\"))", rows, Family.Logit).Fit().Effects()[0];
        Close(without.Estimate, effects[0].Estimate, 1e-6);
        Close(without.StdError, effects[0].StdError, 1e-6);
    }
}
