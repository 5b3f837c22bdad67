using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;

namespace ProbitFunctional.Benchmarks;

/// <summary>Rows drawn from a model. The columns are normal, and each has a correlation of 0.5 with the one before.</summary>
internal sealed record Simulated(Family Family, double[,] X, double[] Y)
{
    public int Columns => X.GetLength(1);

    /// <summary>The intercept counts as a coefficient.</summary>
    public static Simulated Draw(Family family, int rows, int coefficients)
    {
        var random = new Random(1);
        double[] slopes = [.. Enumerable.Range(1, coefficients - 1).Select(_ => Normal.Sample(random, 0, 1 / Math.Sqrt(coefficients)))];
        var data = new Simulated(family, new double[rows, slopes.Length], new double[rows]);
        for (int i = 0; i < rows; i++)
        {
            double eta = -0.3, value = Normal.Sample(random, 0, 1);
            for (int j = 0; j < slopes.Length; j++)
            {
                data.X[i, j] = value = (0.5 * value) + Normal.Sample(random, 0, Math.Sqrt(0.75));
                eta += slopes[j] * value;
            }

            data.Y[i] = family == Family.Poisson
                ? Poisson.Sample(random, Math.Exp(eta))
                : Bernoulli.Sample(random, family == Family.Logit ? 1 / (1 + Math.Exp(-eta)) : Normal.CDF(0, 1, eta));
        }

        return data;
    }

    public Model ToModel(Storage storage = Storage.Auto) => Glm.Create(Family, X, Y, new() { Storage = storage });

    public double[] Row(int i) => MemoryMarshal.CreateSpan(ref X[i, 0], Columns).ToArray();

    /// <summary>Doubles, row by row: y, then x.</summary>
    public void WriteBinary(string path)
    {
        using var file = new BufferedStream(File.Create(path), 1 << 20);
        for (int i = 0; i < Y.Length; i++)
        {
            file.Write(MemoryMarshal.AsBytes<double>([Y[i], .. Row(i)]));
        }
    }

    /// <summary>Six decimals to a value.</summary>
    public void WriteCsv(string path) => File.WriteAllLines(
        path,
        Enumerable.Range(0, Y.Length)
            .Select(i => $"{Y[i]},{string.Join(',', Row(i).Select(value => $"{value:F6}"))}")
            .Prepend("y," + string.Join(',', Enumerable.Range(1, Columns).Select(j => $"x{j}"))));
}
