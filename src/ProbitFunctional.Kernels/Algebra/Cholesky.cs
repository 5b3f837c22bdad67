using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// A = LL′ for a symmetric p × p array. It differs from a general library's in what a fit needs: failure is a value,
/// each pivot is judged against its own column's size, and a small matrix costs well under a microsecond.
/// </summary>
internal sealed class Cholesky : Factorisation
{
    private readonly double[] lower;

    private Cholesky(double[] lower, int size) => (this.lower, Size) = (lower, size);

    public int Size { get; }

    public override double LogDeterminant
    {
        get
        {
            double sum = 0;
            for (int j = 0; j < Size; j++)
            {
                sum += 2 * Math.Log(Math.Abs(this[j, j]));
            }

            return sum;
        }
    }

    /// <summary>An entry of L.</summary>
    public double this[int row, int column] => lower[(row * Size) + column];

    /// <summary>Null if a squared pivot is not above <paramref name="least"/> times its entry on A's diagonal.</summary>
    public static Cholesky? TryFactor(double[] matrix, int size, double least) => Factor(matrix, size, least, false);

    /// <summary>For a matrix that may be singular: a pivot that is only rounding gives a column of zeros.</summary>
    public static Cholesky FactorSemidefinite(double[] matrix, int size) => Factor(matrix, size, 1e-14, true)!;

    /// <summary>The factor R′ from a result of <see cref="LeastSquares"/>; null if a pivot is only rounding.</summary>
    public static Cholesky? OfTriangle(double[] r, int size)
    {
        var lower = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            Span<double> row = lower.AsSpan(j * size, j + 1);
            for (int k = 0; k <= j; k++)
            {
                row[k] = r[(k * (size + 1)) + j];
            }

            if (!(row[j] * row[j] > 1e-26 * Dense.Dot(row, row)))
            {
                return null;
            }
        }

        return new Cholesky(lower, size);
    }

    public override double[] Solve(double[] v) => SolveUpper(SolveLower(v));

    public override MatrixRoot RootOfInverse() => new(InverseRoot(), []);

    /// <summary>L⁻¹v.</summary>
    public double[] SolveLower(double[] v) => Triangles.Solve(lower, isLower: true, v);

    /// <summary>L′⁻¹v.</summary>
    public double[] SolveUpper(double[] v) => Triangles.SolveTransposed(lower, isLower: true, v);

    /// <summary>The rows of F = L⁻¹, for which F′F = A⁻¹.</summary>
    public double[][] InverseRoot()
    {
        var rows = new double[Size][];
        for (int j = 0; j < Size; j++)
        {
            rows[j] = new double[Size];
            rows[j][j] = 1 / this[j, j];
            for (int k = 0; k < j; k++)
            {
                Dense.AddScaled(-this[j, k] * rows[j][j], rows[k].AsSpan(0, k + 1), rows[j]);
            }
        }

        return rows;
    }

    [MethodImpl(Compile.Loop)]
    private static Cholesky? Factor(double[] matrix, int size, double least, bool semidefinite)
    {
        var lower = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            Span<double> row = lower.AsSpan(j * size, j + 1);
            for (int k = 0; k < j; k++)
            {
                double pivot = lower[(k * size) + k];
                row[k] = pivot == 0 ? 0 : (matrix[(j * size) + k] - Dense.Dot(row[..k], lower.AsSpan(k * size))) / pivot;
            }

            double whole = matrix[(j * size) + j], left = whole - Dense.Dot(row[..j], row);
            if (left > least * whole && double.IsNormal(left))
            {
                row[j] = Math.Sqrt(left);
            }
            else if (semidefinite)
            {
                row[j] = double.IsFinite(left) ? 0 : double.NaN;
            }
            else
            {
                return null;
            }
        }

        return new Cholesky(lower, size);
    }
}
