namespace ProbitFunctional.Kernels.Tests;

public class AlgebraTests
{
    [Fact]
    public void A_factor_solves_inverts_and_gives_the_determinant()
    {
        // The inverse of [[4, 2], [2, 10]] is [[10, −2], [−2, 4]] / 36.
        Cholesky factor = Cholesky.TryFactor([4, 2, 2, 10], 2, 0)!;
        double[][] root = factor.InverseRoot();
        Assert.Equal(Math.Log(36), factor.LogDeterminant, 1e-14);
        Assert.Equal([10.0, -2.0], factor.Solve([36, 0]), Near);
        Assert.Equal(-2.0 / 36, root.Sum(row => row[0] * row[1]), 1e-15);
    }

    [Fact]
    public void A_pivot_is_judged_against_its_own_column()
    {
        Assert.NotNull(Cholesky.TryFactor([1e100, 0, 0, 1e-100], 2, 1e-9));
        Assert.Null(Cholesky.TryFactor([1, 1, 1, 1 + 1e-12], 2, 1e-9));
        Assert.Null(Cholesky.TryFactor([double.NaN], 1, 0));
    }

    [Fact]
    public void A_vector_that_has_left_a_span_is_no_longer_in_it()
    {
        var span = new Orthogonal();
        span.Add([1, 1, 1]);
        span.Add([2, 0, 0]);
        span.Add([1, 1, 0]);
        span.RemoveAt(0);
        Split split = span.Split([7, 3, 5]);
        Assert.Equal([2.0, 3.0], split.Coefficients, Near);
        Assert.Equal([0.0, 0.0, 5.0], split.Residual, Near);
    }

    private static bool Near(double want, double got) => Math.Abs(want - got) < 1e-14;
}
