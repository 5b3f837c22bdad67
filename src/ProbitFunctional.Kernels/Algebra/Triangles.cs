using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Triangles kept as p rows of p entries: an upper one R, for which R′R is a precision matrix, unless a method is told that
/// it is lower. Nothing is squared, so columns of any scale are safe.
/// </summary>
internal static class Triangles
{
    /// <summary>Rx.</summary>
    [MethodImpl(Compile.Loop)]
    public static double[] Multiply(double[] r, double[] x)
    {
        var product = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            product[i] = Dense.Dot(r.AsSpan(i * x.Length, x.Length)[i..], x.AsSpan(i));
        }

        return product;
    }

    /// <summary>T⁻¹v.</summary>
    [MethodImpl(Compile.Loop)]
    public static double[] Solve(double[] triangle, bool isLower, double[] v)
    {
        double[] x = [.. v];
        for (int step = 0, p = x.Length; step < p; step++)
        {
            (int i, int first) = isLower ? (step, 0) : (p - 1 - step, p - step);
            x[i] = (x[i] - Dense.Dot(triangle.AsSpan((i * p) + first, step), x.AsSpan(first))) / triangle[(i * p) + i];
        }

        return x;
    }

    /// <summary>T′⁻¹v.</summary>
    [MethodImpl(Compile.Loop)]
    public static double[] SolveTransposed(double[] triangle, bool isLower, double[] v)
    {
        double[] x = [.. v];
        for (int p = x.Length, left = p - 1; left >= 0; left--)
        {
            (int i, int first) = isLower ? (left, 0) : (p - 1 - left, p - left);
            x[i] /= triangle[(i * p) + i];
            Dense.AddScaled(-x[i], triangle.AsSpan((i * p) + first, left), x.AsSpan(first));
        }

        return x;
    }

    /// <summary>The triangle whose precision is R′R plus each row's outer product, by Givens rotations.</summary>
    [MethodImpl(Compile.Loop)]
    public static double[] Stack(double[] r, IEnumerable<double[]> rows)
    {
        double[] stacked = [.. r];
        foreach (double[] given in rows)
        {
            double[] row = [.. given];
            for (int i = 0; i < row.Length; i++)
            {
                if (row[i] == 0)
                {
                    continue;
                }

                Span<double> own = stacked.AsSpan(i * row.Length, row.Length);
                double length = double.Hypot(own[i], row[i]), cosine = own[i] / length, sine = row[i] / length;
                for (int j = i; j < row.Length; j++)
                {
                    (own[j], row[j]) = ((cosine * own[j]) + (sine * row[j]), (cosine * row[j]) - (sine * own[j]));
                }
            }
        }

        return stacked;
    }
}
