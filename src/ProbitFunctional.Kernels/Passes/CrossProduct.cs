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
    public const int Slots = Block;

    private const int Block = 4;

    /// <summary>A block's sums and operands must stay in registers: AVX-512 and Arm have 32 of them, and older x86 has 16.</summary>
    private static int Width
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

    [MethodImpl(Compile.Loop)]
    private static void AddDense<T>(Tile tile, Span<double> weights, Span<double> weighted, Span<double> sum, Packing packing)
        where T : struct, ILanes<T>
    {
        int[] dense = tile.Layout.Dense;
        int p = packing.Width, padded = tile.Padded, last = dense.Length - 1;
        Span<double> block = stackalloc double[Block * Block];
        ref double w = ref GetReference(weights);
        for (int j = 0; j <= last; j += Block)
        {
            // A block that overhangs the last column repeats it, and those sums are not used.
            for (int a = 0; a < Block; a++)
            {
                ref double x = ref GetReference(tile.Values.Slot(Math.Min(j + a, last)));
                ref double wx = ref GetReference(weighted.Slot(a));
                for (int i = 0; i < padded; i += T.Count)
                {
                    T.Store(T.Load(ref w, i) * T.Load(ref x, i), ref wx, i);
                }
            }

            int end = Math.Min(j + Block - 1, last);
            for (int k = 0; k <= end; k += Width)
            {
                Multiply<T>(ref GetReference(weighted), tile.Values, k, last, padded, ref GetReference(block));
                if (k + Width <= j && end == j + Block - 1 && dense[end] - dense[j] == Block - 1)
                {
                    AddWhole(block, dense.AsSpan(k, Width), sum[packing.Place(dense[j])..], p);
                    continue;
                }

                for (int b = 0; b < Width; b++)
                {
                    for (int a = Math.Max(j, k + b); a <= end; a++)
                    {
                        sum[(dense[k + b] * p) + packing.Place(dense[a])] += block[(b * Block) + a - j];
                    }
                }
            }
        }
    }

    /// <summary>Most blocks lie clear of the diagonal, and their four weighted columns are neighbours.</summary>
    [MethodImpl(Compile.Inline)]
    private static void AddWhole(Span<double> block, Span<int> columns, Span<double> sum, int p)
    {
        for (int b = 0; b < columns.Length; b++)
        {
            Span<double> four = sum.Slice(columns[b] * p, Block);
            (Vector256.Create<double>(four) + Vector256.Create<double>(block.Slice(b * Block, Block))).CopyTo(four);
        }
    }

    /// <summary>The products of four weighted columns with the <see cref="Width"/> columns from <paramref name="first"/> on.</summary>
    [MethodImpl(Compile.Loop)]
    private static void Multiply<T>(ref double weighted, Span<double> columns, int first, int last, int padded, ref double block)
        where T : struct, ILanes<T>
    {
        ref double x0 = ref GetReference(columns.Slot(first));
        ref double x1 = ref GetReference(columns.Slot(Math.Min(first + 1, last)));
        ref double x2 = ref GetReference(columns.Slot(Math.Min(first + 2, last)));
        ref double x3 = ref GetReference(columns.Slot(Math.Min(first + Width - 1, last)));
        T s00 = default, s01 = default, s02 = default, s03 = default, s10 = default, s11 = default, s12 = default, s13 = default;
        T s20 = default, s21 = default, s22 = default, s23 = default, s30 = default, s31 = default, s32 = default, s33 = default;
        for (int i = 0; i < padded; i += T.Count)
        {
            T b0 = T.Load(ref x0, i), b1 = T.Load(ref x1, i), b2 = T.Load(ref x2, i), b3 = Width == 4 ? T.Load(ref x3, i) : default;
            ref double at = ref Unsafe.Add(ref weighted, (uint)i);
            AddProducts(T.Load(ref at, 0), b0, b1, b2, b3, ref s00, ref s01, ref s02, ref s03);
            AddProducts(T.Load(ref at, Tile.Capacity), b0, b1, b2, b3, ref s10, ref s11, ref s12, ref s13);
            AddProducts(T.Load(ref at, 2 * Tile.Capacity), b0, b1, b2, b3, ref s20, ref s21, ref s22, ref s23);
            AddProducts(T.Load(ref at, 3 * Tile.Capacity), b0, b1, b2, b3, ref s30, ref s31, ref s32, ref s33);
        }

        T.StoreSums(s00, s10, s20, s30, ref block);
        T.StoreSums(s01, s11, s21, s31, ref Unsafe.Add(ref block, Block));
        T.StoreSums(s02, s12, s22, s32, ref Unsafe.Add(ref block, 2 * Block));
        if (Width == 4)
        {
            T.StoreSums(s03, s13, s23, s33, ref Unsafe.Add(ref block, 3 * Block));
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void AddProducts<T>(T a, T b0, T b1, T b2, T b3, ref T s0, ref T s1, ref T s2, ref T s3)
        where T : struct, ILanes<T>
    {
        s0 = T.MultiplyAdd(a, b0, s0);
        s1 = T.MultiplyAdd(a, b1, s1);
        s2 = T.MultiplyAdd(a, b2, s2);
        if (Width == 4)
        {
            s3 = T.MultiplyAdd(a, b3, s3);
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
