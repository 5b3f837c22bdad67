using MathNet.Numerics.LinearAlgebra;
using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Fitting;

public class GlmTests
{
    [Fact]
    public void Single_precision_arrays_and_nullable_columns_give_the_model_of_their_decimals()
    {
        FitState expected = Glm.Create(Family.Logit, [[0.1], [0.7], [0.3], [1.9]], [0, 0, 1, 1]).Fit().State;
        float[] y = [0, 0, 1, 1];
        Table gaps = Table.FromColumns(("y", new bool?[] { false, false, null, true, true, true }), ("x", new float?[] { 0.1f, 0.7f, 5, null, 0.3f, 1.9f }));

        Assert.Equal(expected, Glm.Create(Family.Logit, new[,] { { 0.1f }, { 0.7f }, { 0.3f }, { 1.9f } }, y).Fit().State);
        Assert.Equal(expected, Glm.Create(Family.Logit, [[0.1f], [0.7f], [0.3f], [1.9f]], y).Fit().State);
        Assert.Equal(expected, Glm.FromFormula("y ~ x", gaps, Family.Logit).Fit().State);
    }

    [Fact]
    public void Every_kind_of_matrix_gives_the_same_fit()
    {
        (double[][] x, double[] y) = Simulate(601, 5);
        Matrix<double> dense = Matrix<double>.Build.DenseOfRowArrays(x);
        Vector<double> response = Vector<double>.Build.Dense(y);
        FitState expected = Glm.Logit(x, y).Fit().State;
        Assert.Equal(expected, Glm.Logit(dense.ToArray(), y.ToList()).Fit().State);
        Assert.Equal(expected, Glm.Logit(dense, response).Fit().State);
        Assert.Equal(expected, Glm.Logit(Matrix<double>.Build.SparseOfMatrix(dense), response).Fit().State);
    }

    [Fact]
    public void A_model_keeps_its_own_copy_of_the_data()
    {
        (double[][] x, double[] y) = Simulate(100, 2);
        FitState expected = Glm.Probit(x, y).Fit().State;
        Model model = Glm.Probit(x, y);
        (x[0][0], y[1]) = (99, 1 - y[1]);
        Assert.Equal(expected, model.Fit().State);
    }

    [Fact]
    public void Bad_arguments_name_their_row_and_column()
    {
        static void Refuses(string expected, Func<object> make) => Assert.Contains(expected, Assert.Throws<BadInputException>(make).Message);
        double[,] x = { { 1, 2 }, { 3, 4 }, { 5, 7 } };
        Refuses("x has 3 rows, but y has 2", () => Glm.Probit(x, [0, 1]));
        Refuses("row 1, column 0", () => Glm.Probit(new[,] { { 1, 2 }, { double.NaN, 4 } }, [0, 1]));
        Refuses("row 0, column 1", () => Glm.Probit(new[,] { { 1, double.PositiveInfinity }, { 3, 4 } }, [0, 1]));
        Refuses("y[2] (row 2, counting from 0) is 2", () => Glm.Logit(x, [0, 1, 2]));
        Refuses("y[0] (row 0, counting from 0) is -1", () => Glm.Poisson(x, [-1, 1, 2]));
        Refuses("is 0.5", () => Glm.Poisson(x, [1, 0.5, 2]));
        Refuses("x[1] (row 1, counting from 0) has 1 values", () => Glm.Probit([[1, 2], [3]], [0, 1]));
        Refuses("weights[1]", () => Glm.Create(Family.Probit, x, [0, 1, 0], new() { Weights = [1, -1, 1] }));
        Refuses("row's 2 trials", () => Glm.Create(Family.Probit, x, [0, 3, 0], new() { Trials = [2, 2, 2] }));
        Refuses("offset[2]", () => Glm.Create(Family.Probit, x, [0, 1, 0], new() { Offset = [0, 0, double.NaN] }));
        Refuses("no rows", () => Glm.Probit(new double[0, 2], []));
        Refuses("the limit is 2,000", () => Glm.Probit(new double[2, 2000], [0, 1]));
        Refuses("The start has 1 values", () => Glm.Probit(x, [0, 1, 0]).Fit(new FitOptions { Start = [0] }));
        Refuses("need a model with clusters", () => Glm.Probit(x, [0, 1, 0]).Fit(new FitOptions { StandardErrors = StandardErrors.Clustered }));
    }

    [Fact]
    public void A_row_of_weight_zero_is_no_row_whatever_it_holds()
    {
        double[][] x = [.. Rows(Column("selfLR"), Column("age")), [1e200, double.NaN]];
        Fit fit = Glm.Create(Family.Probit, x, [.. Column("vote"), 1], new() { Weights = [.. Enumerable.Repeat(1.0, 944), 0] }).Fit();
        Near(924.57370932, fit.Bic);
        Assert.Equal(944, fit.Model.Rows);
    }

    [Theory]
    [InlineData(Family.Probit)]
    [InlineData(Family.Logit)]
    [InlineData(Family.CLogLog)]
    [InlineData(Family.Poisson)]
    public void On_many_rows_the_default_method_ends_where_the_textbook_does(Family family)
    {
        (double[][] x, double[] y) = Simulate(70_000, 6);
        Model model = Glm.Create(family, x, y);
        Fit textbook = model.Fit(Method.Irls, Stop.Absolute(1e-12)), quick = model.Fit();
        HasEstimates(quick, [.. textbook.Coefficients.Select(c => c.Estimate)]);
        HasErrors(quick, [.. textbook.Coefficients.Select(c => c.StdError)]);
    }

    [Theory]
    [InlineData(Family.Probit, 6)]
    [InlineData(Family.Logit, 90)]
    public void A_subsample_that_is_unlike_the_other_rows_costs_no_accuracy(Family family, int columns)
    {
        // The subsample is every fourth tile. One column is large only there, and another only elsewhere.
        (double[][] x, double[] y) = Simulate(33_000, columns);
        for (int i = 0; i < x.Length; i++)
        {
            x[i][i / 256 % 4 == 0 ? 2 : 3] *= 30;
        }

        Model model = Glm.Create(family, x, y);
        Fit textbook = model.Fit(Method.Newton, Stop.Absolute(1e-11)), quick = model.Fit();
        HasEstimates(quick, [.. textbook.Coefficients.Select(c => c.Estimate)]);
        HasErrors(quick, [.. textbook.Coefficients.Select(c => c.StdError)]);
    }

    [Fact]
    public void Rows_on_disk_give_exactly_the_result_in_memory()
    {
        (double[][] x, double[] y) = Simulate(70_000, 6);
        Fit FitIn(Storage storage) =>
            Glm.Create(Family.Probit, x, y, new() { Storage = storage }).Fit(new FitOptions { StandardErrors = StandardErrors.HC3 });
        Assert.Equal(FitIn(Storage.Memory).Coefficients.AsEnumerable(), FitIn(Storage.Disk).Coefficients);
    }

    [Theory]
    [InlineData(Storage.Memory)]
    [InlineData(Storage.Disk)]
    public async Task One_model_is_fitted_from_many_threads_at_once(Storage storage)
    {
        (double[][] x, double[] y) = Simulate(70_000, 6);
        FitState expected = Glm.Probit(x, y).WithThreads(1).Fit().State;
        Model shared = Glm.Create(Family.Probit, x, y, new() { Storage = storage });
        Fit[] fits = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Factory.StartNew(
            shared.Fit, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        Assert.All(fits, fit => Assert.Equal(expected, fit.State));
    }
}
