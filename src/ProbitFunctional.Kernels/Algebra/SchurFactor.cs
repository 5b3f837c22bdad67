using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// The factorisation of a packed matrix. The diagonal block D is eliminated first, which leaves the Schur complement
/// S = A − B′D⁻¹B of the other q columns to Cholesky's method. So it costs levels × q², and not levels³.
/// </summary>
internal sealed class SchurFactor(double[] packed, Packing packing, Cholesky complement) : Factorisation
{
    public override double LogDeterminant => complement.LogDeterminant + Enumerable.Range(packing.First, packing.Count).Sum(j => Math.Log(Diagonal(j)));

    /// <summary>Null if a squared pivot is not above <paramref name="least"/> times its entry on the matrix's diagonal.</summary>
    [MethodImpl(Compile.Loop)]
    public static Factorisation? TryFactor(double[] packed, Packing packing, double least)
    {
        if (packing.Count == 0)
        {
            return Cholesky.TryFactor(packed, packing.Size, least);
        }

        int width = packing.Width, q = width - 1;
        var rest = new double[q * q];
        for (int k = 0; k < q; k++)
        {
            packed.AsSpan(packing.ColumnAt(k) * width, q).CopyTo(rest.AsSpan(k * q));
        }

        for (int j = packing.First; j < packing.First + packing.Count; j++)
        {
            Span<double> row = packed.AsSpan(j * width, width);
            if (!(row[q] > 0 && double.IsNormal(row[q])))
            {
                return null;
            }

            for (int k = 0; k < q; k++)
            {
                Dense.AddScaled(-row[k] / row[q], row[..(k + 1)], rest.AsSpan(k * q));
            }
        }

        return Cholesky.TryFactor(rest, q, 0) is { } factor && Enumerable.Range(0, q).All(k => factor[k, k] * factor[k, k] > least * packed[(packing.ColumnAt(k) * width) + k])
            ? new SchurFactor(packed, packing, factor)
            : null;
    }

    [MethodImpl(Compile.Loop)]
    public override double[] Solve(double[] v)
    {
        double[] rest = [.. v.AsSpan(0, packing.First), .. v.AsSpan(packing.First + packing.Count)];
        for (int j = packing.First; j < packing.First + packing.Count; j++)
        {
            Dense.AddScaled(-v[j] / Diagonal(j), Border(j), rest);
        }

        return Complete(complement.Solve(rest), v);
    }

    public override MatrixRoot RootOfInverse()
    {
        double[] zeros = new double[packing.Size], diagonal = new double[packing.Size];
        for (int j = packing.First; j < packing.First + packing.Count; j++)
        {
            diagonal[j] = 1 / Math.Sqrt(Diagonal(j));
        }

        return new(Array.ConvertAll(complement.InverseRoot(), row => Complete(row, zeros)), diagonal);
    }

    /// <summary>Back substitution: the block's entries are D⁻¹(v − Bx), for the other columns' x.</summary>
    [MethodImpl(Compile.Loop)]
    private double[] Complete(double[] rest, double[] v)
    {
        var x = new double[packing.Size];
        for (int j = 0; j < x.Length; j++)
        {
            x[j] = packing.IsInBlock(j) ? (v[j] - Dense.Dot(Border(j), rest)) / Diagonal(j) : rest[packing.Place(j)];
        }

        return x;
    }

    private double Diagonal(int row) => packed[((row + 1) * packing.Width) - 1];

    private ReadOnlySpan<double> Border(int row) => packed.AsSpan(row * packing.Width, packing.Width - 1);
}
