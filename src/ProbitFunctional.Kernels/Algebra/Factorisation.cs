namespace ProbitFunctional.Kernels;

/// <summary>What a fit asks of a positive definite matrix A.</summary>
internal abstract class Factorisation
{
    public abstract double LogDeterminant { get; }

    /// <summary>A⁻¹v.</summary>
    public abstract double[] Solve(double[] v);

    /// <summary>F, for which F′F = A⁻¹.</summary>
    public abstract MatrixRoot RootOfInverse();
}

/// <summary>A matrix F that stands for F′F.</summary>
/// <param name="Rows">Its full rows.</param>
/// <param name="Diagonal">Empty, or for each column the one entry of a further row, which may be zero.</param>
internal sealed record MatrixRoot(double[][] Rows, double[] Diagonal)
{
    /// <summary>Every row in full.</summary>
    public double[][] AllRows() => Diagonal.Length == 0 ? Rows : [.. Rows, .. Enumerable.Range(0, Diagonal.Length).Where(j => Diagonal[j] != 0).Select(OwnRow)];

    private double[] OwnRow(int column)
    {
        var row = new double[Diagonal.Length];
        row[column] = Diagonal[column];
        return row;
    }
}
