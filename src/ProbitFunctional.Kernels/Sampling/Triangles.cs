using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// The O(p²) work of every proposal, with an upper triangle R kept as p rows of p entries. R′R is a precision matrix.
/// Nothing is squared, so columns of any scale are safe.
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

    /// <summary>R⁻¹z.</summary>
    [MethodImpl(Compile.Loop)]
    public static double[] Solve(double[] r, double[] z)
    {
        var x = new double[z.Length];
        for (int i = z.Length - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = r.AsSpan(i * z.Length, z.Length);
            x[i] = (z[i] - Dense.Dot(row[(i + 1)..], x.AsSpan(i + 1))) / row[i];
        }

        return x;
    }

    /// <summary>R′⁻¹g.</summary>
    [MethodImpl(Compile.Loop)]
    public static double[] SolveTransposed(double[] r, double[] g)
    {
        double[] x = [.. g];
        for (int i = 0; i < x.Length; i++)
        {
            ReadOnlySpan<double> row = r.AsSpan(i * x.Length, x.Length);
            x[i] /= row[i];
            Dense.AddScaled(-x[i], row[(i + 1)..], x.AsSpan(i + 1));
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
