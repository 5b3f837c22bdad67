using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// X′WX, as a square or packed array. While tiles are added, each pair of columns is summed on just one side of the diagonal;
/// <c>Mirror</c> then completes the matrix.
/// </summary>
internal static class CrossProduct
{
    /// <summary>The slots of scratch space that <c>Add</c> needs.</summary>
    public const int Slots = 2 * Block;

    private const int Block = 4;

    /// <summary>A block's sums and operands must stay in registers: AVX-512 and Arm have 32 of them, and older x86 has 16.</summary>
    private static int Height
    {
        [MethodImpl(Compile.Inline)]
        get => X86Base.IsSupported && !Avx512F.IsSupported ? 3 : 4;
    }

    /// <summary>The weights are a whole slot, and zero after the last row.</summary>
    public static void Add(Tile tile, Span<double> weights, Span<double> space, Span<double> sum) => Add(tile, weights, space, sum, Packing.Square(tile.Layout.Columns));

    public static void Add(Tile tile, Span<double> weights, Span<double> space, Span<double> sum, Packing packing)
    {
        if (Wide.IsSupported)
        {
            AddDense<Wide>(tile, weights.Slot(0), space[..(Slots * Tile.Capacity)], sum, packing);
        }
        else
        {
            AddDense<Native>(tile, weights.Slot(0), space[..(Slots * Tile.Capacity)], sum, packing);
        }

        for (int run = 0; run < tile.Layout.Runs.Length; run++)
        {
            AddRun(tile, run, weights, space, sum, packing);
        }
    }

    public static double[] Mirror(ReadOnlySpan<double> sum, int p) => Mirror(sum, Packing.Square(p));

    [MethodImpl(Compile.Loop)]
    public static double[] Mirror(ReadOnlySpan<double> sum, Packing packing)
    {
        double[] matrix = sum[..packing.Length].ToArray();
        int width = packing.Width, others = packing.Size - packing.Count;
        for (int j = 0; j < others; j++)
        {
            for (int k = 0, row = packing.ColumnAt(j) * width; k < j; k++)
            {
                int opposite = (packing.ColumnAt(k) * width) + j;
                matrix[row + k] = matrix[opposite] = sum[row + k] + sum[opposite];
            }
        }

        return matrix;
    }

    /// <summary>
    /// A panel of two blocks of weighted columns stays in the first-level cache while the others stream past it. The one
    /// short panel is the first, which has the fewest products.
    /// </summary>
    [MethodImpl(Compile.Loop)]
    private static void AddDense<T>(Tile tile, Span<double> weights, Span<double> weighted, Span<double> sum, Packing packing)
        where T : struct, ILanes<T>
    {
        int[] dense = tile.Layout.Dense;
        int padded = tile.Padded, last = dense.Length - 1, panel = 2 * Height;
        Span<double> block = stackalloc double[Block * Block];
        for (int top = 0, end = (last % panel) + 1; top <= last; top = end, end += panel)
        {
            int middle = Math.Max(top, end - Height);
            for (int j = top; j < end; j = j < middle ? middle : end)
            {
                Weigh<T>(ref GetReference(weights), tile.Values, j, last, padded, ref GetReference(weighted.Slot(j - top)));
            }

            for (int k = 0; k < end; k += Block)
            {
                bool areNeighbours = k + Block <= top && dense[k + Block - 1] - dense[k] == Block - 1;
                for (int j = k < middle ? top : middle; j < end; j = j < middle ? middle : end)
                {
                    Multiply<T>(ref GetReference(weighted.Slot(j - top)), tile.Values, k, last, padded, ref GetReference(block));
                    Span<int> rows = dense.AsSpan(j, (j < middle ? middle : end) - j);
                    if (areNeighbours)
                    {
                        AddWhole(block, rows, sum[packing.Place(dense[k])..], packing.Width);
                    }
                    else
                    {
                        AddBelowDiagonal(block, rows, dense.AsSpan(k, Math.Min(Block, dense.Length - k)), sum, packing);
                    }
                }
            }
        }
    }

    /// <summary>Weighs the columns from <paramref name="first"/> on. A block that overhangs the last repeats it, and those sums are not used.</summary>
    [MethodImpl(Compile.Loop)]
    private static void Weigh<T>(ref double weights, Span<double> columns, int first, int last, int padded, ref double weighted)
        where T : struct, ILanes<T>
    {
        ref double x0 = ref GetReference(columns.Slot(first));
        ref double x1 = ref GetReference(columns.Slot(Math.Min(first + 1, last)));
        ref double x2 = ref GetReference(columns.Slot(Math.Min(first + 2, last)));
        ref double x3 = ref GetReference(columns.Slot(Math.Min(first + 3, last)));
        for (int i = 0; i < padded; i += T.Count)
        {
            T w = T.Load(ref weights, i), a0 = w * T.Load(ref x0, i), a1 = w * T.Load(ref x1, i), a2 = w * T.Load(ref x2, i);
            ref double at = ref Unsafe.Add(ref weighted, (uint)i);
            T.Store(a0, ref at, 0);
            T.Store(a1, ref at, Tile.Capacity);
            T.Store(a2, ref at, 2 * Tile.Capacity);
            if (Height == 4)
            {
                T.Store(w * T.Load(ref x3, i), ref at, 3 * Tile.Capacity);
            }
        }
    }

    /// <summary>Most blocks lie clear of the diagonal, and their four columns are neighbours.</summary>
    [MethodImpl(Compile.Inline)]
    private static void AddWhole(Span<double> block, Span<int> rows, Span<double> sum, int width)
    {
        for (int a = 0; a < rows.Length; a++)
        {
            Span<double> four = sum.Slice(rows[a] * width, Block);
            (Vector256.Create<double>(four) + Vector256.Create<double>(block.Slice(a * Block, Block))).CopyTo(four);
        }
    }

    [MethodImpl(Compile.Loop)]
    private static void AddBelowDiagonal(Span<double> block, Span<int> rows, Span<int> columns, Span<double> sum, Packing packing)
    {
        int width = packing.Width;
        for (int b = 0; b < columns.Length; b++)
        {
            int column = columns[b], place = packing.Place(column);
            for (int a = rows.Length - 1; a >= 0 && rows[a] >= column; a--)
            {
                sum[(rows[a] * width) + place] += block[(a * Block) + b];
            }
        }
    }

    /// <summary>The products of <see cref="Height"/> weighted columns with the four columns from <paramref name="first"/> on.</summary>
    [MethodImpl(Compile.Loop)]
    private static void Multiply<T>(ref double weighted, Span<double> columns, int first, int last, int padded, ref double block)
        where T : struct, ILanes<T>
    {
        ref double x0 = ref GetReference(columns.Slot(first));
        ref double x1 = ref GetReference(columns.Slot(Math.Min(first + 1, last)));
        ref double x2 = ref GetReference(columns.Slot(Math.Min(first + 2, last)));
        ref double x3 = ref GetReference(columns.Slot(Math.Min(first + 3, last)));
        T s00 = default, s01 = default, s02 = default, s03 = default, s10 = default, s11 = default, s12 = default, s13 = default;
        T s20 = default, s21 = default, s22 = default, s23 = default, s30 = default, s31 = default, s32 = default, s33 = default;
        for (int i = 0; i < padded; i += T.Count)
        {
            ref double at = ref Unsafe.Add(ref weighted, (uint)i);
            T a0 = T.Load(ref at, 0), a1 = T.Load(ref at, Tile.Capacity), a2 = T.Load(ref at, 2 * Tile.Capacity), a3 = Height == 4 ? T.Load(ref at, 3 * Tile.Capacity) : default;
            AddProducts(T.Load(ref x0, i), a0, a1, a2, a3, ref s00, ref s10, ref s20, ref s30);
            AddProducts(T.Load(ref x1, i), a0, a1, a2, a3, ref s01, ref s11, ref s21, ref s31);
            AddProducts(T.Load(ref x2, i), a0, a1, a2, a3, ref s02, ref s12, ref s22, ref s32);
            AddProducts(T.Load(ref x3, i), a0, a1, a2, a3, ref s03, ref s13, ref s23, ref s33);
        }

        T.StoreSums(s00, s01, s02, s03, ref block);
        T.StoreSums(s10, s11, s12, s13, ref Unsafe.Add(ref block, Block));
        T.StoreSums(s20, s21, s22, s23, ref Unsafe.Add(ref block, 2 * Block));
        if (Height == 4)
        {
            T.StoreSums(s30, s31, s32, s33, ref Unsafe.Add(ref block, 3 * Block));
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void AddProducts<T>(T x, T a0, T a1, T a2, T a3, ref T s0, ref T s1, ref T s2, ref T s3)
        where T : struct, ILanes<T>
    {
        s0 = T.MultiplyAdd(x, a0, s0);
        s1 = T.MultiplyAdd(x, a1, s1);
        s2 = T.MultiplyAdd(x, a2, s2);
        if (Height == 4)
        {
            s3 = T.MultiplyAdd(x, a3, s3);
        }
    }

    /// <summary>A run's products with the dense columns, the earlier runs and itself: one for each row, not each column.</summary>
    [MethodImpl(Compile.Loop)]
    private static void AddRun(Tile tile, int run, Span<double> weights, Span<double> space, Span<double> sum, Packing packing)
    {
        RowLayout layout = tile.Layout;
        int first = layout.Runs[run].First, width = packing.Width;
        Span<double> positions = tile.RunPositions(run), weighted = space[..tile.Rows];
        Span<int> rows = Cast<double, int>(space.Slot(1))[..weighted.Length];
        Slot.Multiply(weights, tile.Values.Slot(layout.Dense.Length + (2 * run) + 1), space, tile.Padded);
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = (first + double.ConvertToIntegerNative<int>(positions[i])) * width;
        }

        for (int slot = 0; slot < layout.Dense.Length; slot++)
        {
            Span<double> x = tile.Values.Slot(slot)[..rows.Length], column = sum[packing.Place(layout.Dense[slot])..];
            for (int i = 0; i < rows.Length; i++)
            {
                column[rows[i]] += weighted[i] * x[i];
            }
        }

        for (int other = 0; other <= run; other++)
        {
            // A product with the diagonal block belongs in the block's row.
            Span<double> places = tile.RunPositions(other), values = tile.RunValues(other);
            int start = layout.Runs[other].First;
            bool isMirrored = other != run && packing.IsInBlock(start);
            for (int i = 0; i < rows.Length; i++)
            {
                int column = start + double.ConvertToIntegerNative<int>(places[i]);
                sum[isMirrored ? (column * width) + packing.Place(first + (int)positions[i]) : rows[i] + packing.Place(column)] += weighted[i] * values[i];
            }
        }
    }
}
