using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// X′WX, as a p × p array. While tiles are added, each pair of columns is summed on just one side of the diagonal;
/// <see cref="Mirror"/> then completes the matrix.
/// </summary>
internal static class CrossProduct
{
    /// <summary>The slots of scratch space that <see cref="Add"/> needs.</summary>
    public const int Slots = Block;

    // Sixteen sums and their eight operands fit the registers of AVX-512 and of Arm.
    private const int Block = 4;

    /// <summary>The weights are a whole slot, and zero after the last row.</summary>
    public static void Add(Tile tile, Span<double> weights, Span<double> space, Span<double> sum)
    {
        if (Wide.IsSupported)
        {
            AddDense<Wide>(tile, weights.Slot(0), space[..(Slots * Tile.Capacity)], sum);
        }
        else
        {
            AddDense<Native>(tile, weights.Slot(0), space[..(Slots * Tile.Capacity)], sum);
        }

        for (int run = 0; run < tile.Layout.Runs.Length; run++)
        {
            AddRun(tile, run, weights, sum);
        }
    }

    public static double[] Mirror(ReadOnlySpan<double> sum, int p)
    {
        double[] matrix = sum[..(p * p)].ToArray();
        for (int j = 0; j < p; j++)
        {
            for (int k = 0; k < j; k++)
            {
                matrix[(j * p) + k] = matrix[(k * p) + j] = sum[(j * p) + k] + sum[(k * p) + j];
            }
        }

        return matrix;
    }

    [MethodImpl(Compile.Loop)]
    private static void AddDense<T>(Tile tile, Span<double> weights, Span<double> weighted, Span<double> sum)
        where T : struct, ILanes<T>
    {
        int[] dense = tile.Layout.Dense;
        int p = tile.Layout.Columns, padded = tile.Padded, last = dense.Length - 1;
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

            for (int k = 0; k <= j; k += Block)
            {
                Multiply<T>(ref GetReference(weighted), tile.Values, k, last, padded, ref GetReference(block));
                for (int a = 0; a < Block && j + a <= last; a++)
                {
                    Span<double> row = sum.Slice(dense[j + a] * p, p);
                    for (int b = 0; b < Block && k + b <= j + a; b++)
                    {
                        row[dense[k + b]] += block[(a * Block) + b];
                    }
                }
            }
        }
    }

    /// <summary>The sixteen products of four weighted columns with the four columns from <paramref name="first"/> on.</summary>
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
            T b0 = T.Load(ref x0, i), b1 = T.Load(ref x1, i), b2 = T.Load(ref x2, i), b3 = T.Load(ref x3, i);
            ref double at = ref Unsafe.Add(ref weighted, (uint)i);
            T a = T.Load(ref at, 0);
            (s00, s01) = (T.MultiplyAdd(a, b0, s00), T.MultiplyAdd(a, b1, s01));
            (s02, s03) = (T.MultiplyAdd(a, b2, s02), T.MultiplyAdd(a, b3, s03));
            a = T.Load(ref at, Tile.Capacity);
            (s10, s11) = (T.MultiplyAdd(a, b0, s10), T.MultiplyAdd(a, b1, s11));
            (s12, s13) = (T.MultiplyAdd(a, b2, s12), T.MultiplyAdd(a, b3, s13));
            a = T.Load(ref at, 2 * Tile.Capacity);
            (s20, s21) = (T.MultiplyAdd(a, b0, s20), T.MultiplyAdd(a, b1, s21));
            (s22, s23) = (T.MultiplyAdd(a, b2, s22), T.MultiplyAdd(a, b3, s23));
            a = T.Load(ref at, 3 * Tile.Capacity);
            (s30, s31) = (T.MultiplyAdd(a, b0, s30), T.MultiplyAdd(a, b1, s31));
            (s32, s33) = (T.MultiplyAdd(a, b2, s32), T.MultiplyAdd(a, b3, s33));
        }

        StoreSums(s00, s01, s02, s03, ref block);
        StoreSums(s10, s11, s12, s13, ref Unsafe.Add(ref block, Block));
        StoreSums(s20, s21, s22, s23, ref Unsafe.Add(ref block, 2 * Block));
        StoreSums(s30, s31, s32, s33, ref Unsafe.Add(ref block, 3 * Block));
    }

    [MethodImpl(Compile.Inline)]
    private static void StoreSums<T>(T s0, T s1, T s2, T s3, ref double row)
        where T : struct, ILanes<T>
    {
        row = T.Sum(s0);
        Unsafe.Add(ref row, 1) = T.Sum(s1);
        Unsafe.Add(ref row, 2) = T.Sum(s2);
        Unsafe.Add(ref row, 3) = T.Sum(s3);
    }

    /// <summary>A run's products with the dense columns, the earlier runs and itself: one for each row, not each column.</summary>
    [MethodImpl(Compile.Loop)]
    private static void AddRun(Tile tile, int run, Span<double> weights, Span<double> sum)
    {
        RowLayout layout = tile.Layout;
        int[] dense = layout.Dense;
        Span<double> positions = tile.RunPositions(run), values = tile.RunValues(run);
        for (int i = 0; i < values.Length; i++)
        {
            double weighted = weights[i] * values[i];
            Span<double> row = sum.Slice((layout.Runs[run].First + (int)positions[i]) * layout.Columns, layout.Columns);
            for (int slot = 0; slot < dense.Length; slot++)
            {
                row[dense[slot]] += weighted * tile.Values[(slot * Tile.Capacity) + i];
            }

            for (int other = 0; other <= run; other++)
            {
                row[layout.Runs[other].First + (int)tile.RunPositions(other)[i]] += weighted * tile.RunValues(other)[i];
            }
        }
    }
}
