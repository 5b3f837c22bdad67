using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ProbitFunctional.Kernels;

/// <summary>A caller's matrix, read in place.</summary>
internal abstract class Cells(int rows, int columns, int stride)
{
    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double this[int row, int column] => Unsafe.Add(ref Start(row), (nint)column * stride);

    public static Cells Of(double[,] values) => new Rectangular(values);

    /// <summary>Every row has <paramref name="columns"/> entries.</summary>
    public static Cells OfRows(double[][] rows, int columns) => new Jagged(rows, columns);

    public static Cells OfColumnMajor(double[] values, int rows, int columns) => new ColumnMajor(values, rows, columns);

    /// <summary>Copies the rows with these numbers to the tile's slots from one on. False if a value is not finite.</summary>
    [MethodImpl(Compile.Loop)]
    public bool CopyTo(ReadOnlySpan<int> rows, Tile tile, int firstSlot)
    {
        Span<double> target = tile.Values.From(firstSlot)[..(Columns * Tile.Capacity)];
        int last = rows.Length - 1, columns = Columns;
        nint step = stride;
        for (int i = 0; i < tile.Padded && columns > 0; i += 4)
        {
            // Four rows at a time are read as four streams. Rows after the last repeat it.
            ref double a = ref Start(rows[Math.Min(i, last)]), b = ref Start(rows[Math.Min(i + 1, last)]);
            ref double c = ref Start(rows[Math.Min(i + 2, last)]), d = ref Start(rows[Math.Min(i + 3, last)]);
            ref double first = ref target[i];
            for (nint j = 0, at = 0; j < columns; j++, at += step)
            {
                ref double cell = ref Unsafe.Add(ref first, j * Tile.Capacity);
                cell = Unsafe.Add(ref a, at);
                Unsafe.Add(ref cell, 1) = Unsafe.Add(ref b, at);
                Unsafe.Add(ref cell, 2) = Unsafe.Add(ref c, at);
                Unsafe.Add(ref cell, 3) = Unsafe.Add(ref d, at);
            }
        }

        // x − x is zero for a finite x, and NaN for any other.
        Vector<double> faults = default;
        for (int j = 0; j < columns; j++)
        {
            foreach (Vector<double> x in MemoryMarshal.Cast<double, Vector<double>>(target.Slot(j)[..tile.Padded]))
            {
                faults |= x - x;
            }
        }

        return faults == Vector<double>.Zero;
    }

    protected abstract ref double Start(int row);

    private sealed class Rectangular(double[,] values) : Cells(values.GetLength(0), values.GetLength(1), 1)
    {
        protected override ref double Start(int row) =>
            ref Unsafe.Add(ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(values)), (nint)row * Columns);
    }

    private sealed class Jagged(double[][] values, int columns) : Cells(values.Length, columns, 1)
    {
        protected override ref double Start(int row) => ref MemoryMarshal.GetReference(values[row].AsSpan(0, Columns));
    }

    private sealed class ColumnMajor(double[] values, int rows, int columns) : Cells(rows, columns, rows)
    {
        protected override ref double Start(int row) => ref values[row];
    }
}
