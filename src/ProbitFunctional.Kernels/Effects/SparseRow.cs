namespace ProbitFunctional.Kernels;

/// <summary>One row of a design, as the columns in which it may not be zero.</summary>
internal readonly ref struct SparseRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, double offset)
{
    public ReadOnlySpan<int> Columns { get; } = columns;

    public ReadOnlySpan<double> Values { get; } = values;

    public double Offset { get; } = offset;

    /// <summary>start + x′v, summed in the row's order.</summary>
    public double Dot(ReadOnlySpan<double> vector, double start = 0)
    {
        for (int k = 0; k < Columns.Length; k++)
        {
            start += vector[Columns[k]] * Values[k];
        }

        return start;
    }
}
