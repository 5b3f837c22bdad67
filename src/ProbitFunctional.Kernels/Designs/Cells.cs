using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace ProbitFunctional.Kernels;

/// <summary>A caller's matrix, read in place.</summary>
internal abstract class Cells(int rows, int columns, int stride)
{
    // How far the prefetch runs before the copy, where rows lie one after another.
    private const int RowsAhead = 32;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double this[int row, int column] => Unsafe.Add(ref Start(row), (nint)column * stride);

    public static Cells Of(double[,] values) => new Rectangular(values);

    /// <summary>Every row has <paramref name="columns"/> entries.</summary>
    public static Cells OfRows(double[][] rows, int columns) => new Jagged(rows, columns);

    public static Cells OfColumnMajor(double[] values, int rows, int columns) => new ColumnMajor(values, rows, columns);

    /// <summary>Numbers a tile's rows from the first on.</summary>
    [MethodImpl(Compile.Loop)]
    public static void Count(int first, int[] rows)
    {
        foreach (ref Vector<int> numbers in MemoryMarshal.Cast<int, Vector<int>>(rows.AsSpan()))
        {
            numbers = Vector<int>.Indices + Vector.Create(first);
            first += Vector<int>.Count;
        }
    }

    /// <summary>Copies the rows with these numbers to the tile's slots from one on. False if a value is not finite.</summary>
    [MethodImpl(Compile.Loop)]
    public bool CopyTo(ReadOnlySpan<int> rows, Tile tile, int firstSlot)
    {
        Span<double> target = tile.Values.From(firstSlot)[..(Columns * Tile.Capacity)];
        int columns = Columns;
        for (int i = 0; i < tile.Padded && columns > 0; i += 8)
        {
            CopyEight(rows[i..], ref target[i]);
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

    [MethodImpl(Compile.Inline)]
    private static void CopyColumn(ref double a, ref double b, ref double c, ref double d, nint at, ref double target)
    {
        target = Unsafe.Add(ref a, at);
        Unsafe.Add(ref target, 1) = Unsafe.Add(ref b, at);
        Unsafe.Add(ref target, 2) = Unsafe.Add(ref c, at);
        Unsafe.Add(ref target, 3) = Unsafe.Add(ref d, at);
    }

    /// <summary>Eight rows fill a cache line of each column. Rows after the last repeat it.</summary>
    [MethodImpl(Compile.Loop)]
    private void CopyEight(ReadOnlySpan<int> rows, ref double target)
    {
        int last = rows.Length - 1, columns = Columns, j = 0;
        ref double a = ref Start(rows[0]), b = ref Start(rows[Math.Min(1, last)]), c = ref Start(rows[Math.Min(2, last)]), d = ref Start(rows[Math.Min(3, last)]);
        ref double e = ref Start(rows[Math.Min(4, last)]), f = ref Start(rows[Math.Min(5, last)]), g = ref Start(rows[Math.Min(6, last)]), h = ref Start(rows[Math.Min(7, last)]);
        for (; Avx.IsSupported && stride == 1 && j + 4 <= columns; j += 4)
        {
            Prefetch.FourLines(ref a, (RowsAhead * columns) + (8 * j));
            ref double line = ref Unsafe.Add(ref target, j * Tile.Capacity);
            FourLanes.Transpose(ref a, ref b, ref c, ref d, (nuint)j, ref line, Tile.Capacity);
            FourLanes.Transpose(ref e, ref f, ref g, ref h, (nuint)j, ref Unsafe.Add(ref line, 4), Tile.Capacity);
        }

        for (; j < columns; j++)
        {
            ref double line = ref Unsafe.Add(ref target, j * Tile.Capacity);
            CopyColumn(ref a, ref b, ref c, ref d, (nint)j * stride, ref line);
            CopyColumn(ref e, ref f, ref g, ref h, (nint)j * stride, ref Unsafe.Add(ref line, 4));
        }
    }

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
