using System.Globalization;

namespace ProbitFunctional.Tests.Fitting;

/// <summary>The sample data as arrays, simulated rows, and comparisons by relative error.</summary>
internal static class Examples
{
    private static readonly string[][] Anes = [.. File.ReadLines("anes96.csv").Select(line => line.Split(','))];

    public static TheoryData<Method> Methods => [Method.Auto, Method.Fisher, Method.Irls, Method.Newton];

    public static double[] Column(string name) =>
        [.. Anes.Skip(1).Select(row => double.Parse(row[Array.IndexOf(Anes[0], name)], CultureInfo.InvariantCulture))];

    public static double[][] Rows(params double[][] columns) =>
        [.. Enumerable.Range(0, columns[0].Length).Select(i => columns.Select(column => column[i]).ToArray())];

    /// <summary>vote ~ selfLR + age, or TVnews ~ selfLR + age for counts.</summary>
    public static Model Election(Family family, ModelOptions? options = null, int rows = 944) => Glm.Create(
        family, Rows(Column("selfLR"), Column("age"))[..rows], Column(family == Family.Poisson ? "TVnews" : "vote")[..rows], options);

    /// <summary>Uniform columns, and a binary response that depends on the first two.</summary>
    public static (double[][] X, double[] Y) Simulate(int rows, int columns)
    {
        var random = new Random(rows);
        double[][] x = [.. Enumerable.Range(0, rows).Select(_ => Enumerable.Range(0, columns).Select(_ => random.NextDouble() - 0.3).ToArray())];
        return (x, [.. x.Select(row => random.NextDouble() < 1 / (1 + Math.Exp(row[1] - (2 * row[0]))) ? 1.0 : 0.0)]);
    }

    public static void Near(double expected, double actual, double tolerance = 1e-8) =>
        Assert.True(Math.Abs(actual - expected) <= tolerance * Math.Abs(expected), $"Expected {expected:R}, but found {actual:R}.");

    /// <summary>The promise of the default stop rule.</summary>
    public static void HasEstimates(Fit fit, params double[] expected)
    {
        Assert.Equal(expected.Length, fit.Coefficients.Length);
        foreach ((double wanted, Coefficient found) in expected.Zip(fit.Coefficients))
        {
            Assert.Equal(wanted, found.Estimate, 1e-7 * Math.Max(Math.Abs(wanted), found.StdError));
        }
    }

    public static void HasErrors(Fit fit, params double[] expected)
    {
        Assert.Equal(expected.Length, fit.Coefficients.Length);
        Assert.All(expected.Zip(fit.Coefficients), pair => Near(pair.First, pair.Second.StdError, 1e-6));
    }
}
