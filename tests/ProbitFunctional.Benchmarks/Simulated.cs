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

            data.Y[i] = family switch
            {
                Family.Poisson => Poisson.Sample(random, Math.Exp(eta)),
                Family.NegativeBinomial => Poisson.Sample(random, Gamma.Sample(random, 2, 2 / Math.Exp(eta + 1))),
                Family.Gamma => Gamma.Sample(random, 2, 2 / Math.Exp(eta)),
                Family.OrderedProbit => Math.Clamp(Math.Round(eta + Normal.Sample(random, 0, 1)), -2, 2) + 2,
                Family.Multinomial => Categorical.Sample(random, [1, Math.Exp(eta), Math.Exp(-eta), Math.Exp(eta / 2), Math.Exp(value / 2)]),
                _ => Bernoulli.Sample(random, family == Family.Logit ? 1 / (1 + Math.Exp(-eta)) : Normal.CDF(0, 1, eta)),
            };
        }

        return data;
    }

    /// <summary>Logit rows with four slopes, and a last column that holds a level. Levels are equally likely, and have effects of their own.</summary>
    public static Simulated WithCategory(int rows, int levels)
    {
        var random = new Random(2);
        Simulated data = Draw(Family.Logit, rows, 6);
        double[] effects = [.. Normal.Samples(random, 0, 0.5).Take(levels)];
        for (int i = 0; i < rows; i++)
        {
            int level = random.Next(levels);
            data.X[i, 4] = level;
            data.Y[i] = Bernoulli.Sample(random, 1 / (1 + Math.Exp(-effects[level] - (0.5 * (data.X[i, 0] - data.X[i, 2])) - (0.2 * data.X[i, 3]))));
        }

        return data;
    }

    /// <summary>The columns y, x1, x2 and so on.</summary>
    public Table ToTable() => Table.FromColumns([("y", Y), .. Enumerable.Range(0, Columns).Select(j => ($"x{j + 1}", (System.Collections.IEnumerable)Y.Select((_, i) => X[i, j]).ToArray()))]);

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
