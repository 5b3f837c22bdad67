namespace ProbitFunctional.Kernels;

/// <summary>A vector as a combination of some others, and the part of it that is at right angles to them all.</summary>
internal sealed record Split(double[] Coefficients, double[] Residual, double Distance);

/// <summary>The QR factorisation of a list of independent vectors, kept up as vectors join and leave.</summary>
internal sealed class Orthogonal
{
    private readonly List<double[]> axes = [];

    // Each vector's coordinates on the axes: the columns of R.
    private readonly List<double[]> columns = [];

    public int Count => axes.Count;

    public Split Split(double[] vector)
    {
        (double[] x, double[] residual) = Project(vector);
        for (int k = Count - 1; k >= 0; k--)
        {
            x[k] /= columns[k][k];
            Dense.AddScaled(-x[k], columns[k].AsSpan(0, k), x);
        }

        return new Split(x, residual, Math.Sqrt(Dense.Dot(residual, residual)));
    }

    /// <summary>The vector must lie off the span of those before it.</summary>
    public void Add(double[] vector)
    {
        (double[] coordinates, double[] residual) = Project(vector);
        double distance = Math.Sqrt(Dense.Dot(residual, residual));
        axes.Add(Array.ConvertAll(residual, x => x / distance));
        columns.Add([.. coordinates, distance]);
    }

    /// <summary>Givens rotations make R a triangle again.</summary>
    public void RemoveAt(int index)
    {
        columns.RemoveAt(index);
        for (int k = index; k < columns.Count; k++)
        {
            double length = double.Hypot(columns[k][k], columns[k][k + 1]);
            double cos = columns[k][k] / length, sin = columns[k][k + 1] / length;
            for (int later = k; later < columns.Count; later++)
            {
                Rotate(ref columns[later][k], ref columns[later][k + 1], cos, sin);
            }

            double[] first = axes[k], second = axes[k + 1];
            for (int j = 0; j < first.Length; j++)
            {
                Rotate(ref first[j], ref second[j], cos, sin);
            }
        }

        axes.RemoveAt(axes.Count - 1);
    }

    private static void Rotate(ref double a, ref double b, double cos, double sin) => (a, b) = ((cos * a) + (sin * b), (cos * b) - (sin * a));

    /// <summary>Gram and Schmidt's method, done twice, which leaves the residual orthogonal to working precision.</summary>
    private (double[] Coordinates, double[] Residual) Project(double[] vector)
    {
        double[] coordinates = new double[Count], residual = [.. vector];
        for (int round = 0; round < 2; round++)
        {
            for (int k = 0; k < Count; k++)
            {
                double share = Dense.Dot(axes[k], residual);
                coordinates[k] += share;
                Dense.AddScaled(-share, axes[k], residual);
            }
        }

        return (coordinates, residual);
    }
}
