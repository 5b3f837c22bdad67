using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>Products of a tile X with a vector. Every span of rows is a whole slot.</summary>
internal static class Products
{
    /// <summary>η = Xb + offset.</summary>
    public static void Predict(Tile tile, ReadOnlySpan<double> coefficients, Span<double> eta)
    {
        Offset(tile, eta);
        AddCombination(tile, coefficients, eta);
    }

    /// <summary>η for each of a family's blocks, in a slot each.</summary>
    public static void Predict(Tile tile, int blocks, ReadOnlySpan<double> parameters, Span<double> eta)
    {
        for (int block = 0; block < blocks; block++)
        {
            Predict(tile, parameters[(block * tile.Layout.Columns)..], eta.From(block));
        }
    }

    /// <summary>What a change of the parameters does to each of a family's predictors, in a slot each.</summary>
    public static void Combine(Tile tile, FamilyKernel family, ReadOnlySpan<double> change, Span<double> result)
    {
        for (int predictor = 0, at = 0; predictor < family.Predictors; at += predictor++ < family.Blocks ? tile.Layout.Columns : 1)
        {
            if (predictor < family.Blocks)
            {
                Combine(tile, change[at..], result.From(predictor));
            }
            else
            {
                result.Slot(predictor).Fill(change[at]);
            }
        }
    }

    /// <summary>The transpose of that: adds slots of derivatives by the predictors, zero after the last row, to a gradient.</summary>
    public static void AddTransposed(Tile tile, FamilyKernel family, Span<double> slots, Span<double> sum)
    {
        for (int predictor = 0, at = 0; predictor < family.Predictors; at += predictor++ < family.Blocks ? tile.Layout.Columns : 1)
        {
            if (predictor < family.Blocks)
            {
                AddTransposed(tile, slots.From(predictor), sum[at..]);
            }
            else
            {
                sum[at] += Slot.Sum(slots.From(predictor), tile.Padded);
            }
        }
    }

    /// <summary>One row's columns, those of runs too.</summary>
    public static void CopyRow(Tile tile, int row, Span<double> columns)
    {
        RowLayout layout = tile.Layout;
        columns[..layout.Columns].Clear();
        for (int slot = 0; slot < layout.Dense.Length; slot++)
        {
            columns[layout.Dense[slot]] = tile.Slot(slot)[row];
        }

        for (int run = 0; run < layout.Runs.Length; run++)
        {
            columns[layout.Runs[run].First + (int)tile.RunPositions(run)[row]] = tile.RunValues(run)[row];
        }
    }

    /// <summary>result = Xb.</summary>
    public static void Combine(Tile tile, ReadOnlySpan<double> coefficients, Span<double> result)
    {
        result.Slot(0).Clear();
        AddCombination(tile, coefficients, result);
    }

    /// <summary>The offset, or zeros.</summary>
    public static void Offset(Tile tile, Span<double> result)
    {
        if (tile.Layout.OffsetSlot < 0)
        {
            result.Slot(0).Clear();
        }
        else
        {
            tile.Values.Slot(tile.Layout.OffsetSlot).CopyTo(result);
        }
    }

    /// <summary>The frequency weights: the tile's own slot, or ones written to <paramref name="space"/>.</summary>
    public static Span<double> Frequencies(Tile tile, Span<double> space)
    {
        if (tile.Layout.WeightSlot >= 0)
        {
            return tile.Values.Slot(tile.Layout.WeightSlot);
        }

        space[..tile.Rows].Fill(1);
        space[tile.Rows..Tile.Capacity].Clear();
        return space.Slot(0);
    }

    /// <summary>Writes every column, those of runs too, to a slot of its own.</summary>
    public static void Expand(Tile tile, Span<double> columns)
    {
        RowLayout layout = tile.Layout;
        for (int slot = 0; slot < layout.Dense.Length; slot++)
        {
            tile.Values.Slot(slot).CopyTo(columns.Slot(layout.Dense[slot]));
        }

        for (int run = 0; run < layout.Runs.Length; run++)
        {
            Span<double> block = columns.From(layout.Runs[run].First)[..(layout.Runs[run].Count * Tile.Capacity)];
            Span<double> positions = tile.RunPositions(run), values = tile.RunValues(run);
            block.Clear();
            for (int i = 0; i < values.Length; i++)
            {
                block[((int)positions[i] * Tile.Capacity) + i] = values[i];
            }
        }
    }

    /// <summary>sum += X′v, where v is zero after the last row.</summary>
    public static void AddTransposed(Tile tile, Span<double> v, Span<double> sum)
    {
        if (Wide.IsSupported)
        {
            AddTransposed<Wide>(tile, v.Slot(0), sum);
        }
        else
        {
            AddTransposed<Native>(tile, v.Slot(0), sum);
        }
    }

    private static void AddCombination(Tile tile, ReadOnlySpan<double> coefficients, Span<double> result)
    {
        if (Wide.IsSupported)
        {
            AddCombination<Wide>(tile, coefficients, result.Slot(0));
        }
        else
        {
            AddCombination<Native>(tile, coefficients, result.Slot(0));
        }
    }

    [MethodImpl(Compile.Loop)]
    private static void AddCombination<T>(Tile tile, ReadOnlySpan<double> b, Span<double> result)
        where T : struct, ILanes<T>
    {
        int[] dense = tile.Layout.Dense;
        int padded = tile.Padded, slot = 0;
        ref double sum = ref GetReference(result);
        for (; slot + 4 <= dense.Length; slot += 4)
        {
            ref double x = ref GetReference(tile.Values.From(slot));
            T b0 = b[dense[slot]], b1 = b[dense[slot + 1]], b2 = b[dense[slot + 2]], b3 = b[dense[slot + 3]];
            for (int i = 0; i < padded; i += T.Count)
            {
                Prefetch.FourSlots<T>(ref x, 4 * Tile.Capacity, i);
                T value = T.MultiplyAdd(b0, T.Load(ref x, i), T.Load(ref sum, i));
                value = T.MultiplyAdd(b1, T.Load(ref x, Tile.Capacity + i), value);
                value = T.MultiplyAdd(b2, T.Load(ref x, (2 * Tile.Capacity) + i), value);
                T.Store(T.MultiplyAdd(b3, T.Load(ref x, (3 * Tile.Capacity) + i), value), ref sum, i);
            }
        }

        for (; slot < dense.Length; slot++)
        {
            Slot.AddScaled(b[dense[slot]], tile.Values.Slot(slot), result, padded);
        }

        for (int run = 0; run < tile.Layout.Runs.Length; run++)
        {
            ReadOnlySpan<double> own = b[tile.Layout.Runs[run].First..];
            Span<double> positions = tile.RunPositions(run), values = tile.RunValues(run);
            for (int i = 0; i < values.Length; i++)
            {
                result[i] += own[double.ConvertToIntegerNative<int>(positions[i])] * values[i];
            }
        }
    }

    [MethodImpl(Compile.Loop)]
    private static void AddTransposed<T>(Tile tile, Span<double> v, Span<double> sum)
        where T : struct, ILanes<T>
    {
        int[] dense = tile.Layout.Dense;
        int padded = tile.Padded, slot = 0;
        ref double factors = ref GetReference(v);
        Span<double> four = stackalloc double[4];
        for (; slot < dense.Length && dense.Length >= 4; slot += 4)
        {
            // The last four overlap those before them, whose sums are not added again.
            int first = Math.Min(slot, dense.Length - 4);
            ref double x = ref GetReference(tile.Values.From(first));
            T s0 = default, s1 = default, s2 = default, s3 = default;
            for (int i = 0; i < padded; i += T.Count)
            {
                Prefetch.FourSlots<T>(ref x, tile.Values.Length, i);
                T factor = T.Load(ref factors, i);
                s0 = T.MultiplyAdd(factor, T.Load(ref x, i), s0);
                s1 = T.MultiplyAdd(factor, T.Load(ref x, Tile.Capacity + i), s1);
                s2 = T.MultiplyAdd(factor, T.Load(ref x, (2 * Tile.Capacity) + i), s2);
                s3 = T.MultiplyAdd(factor, T.Load(ref x, (3 * Tile.Capacity) + i), s3);
            }

            T.StoreSums(s0, s1, s2, s3, ref four[0]);
            for (int k = slot - first; k < four.Length; k++)
            {
                sum[dense[first + k]] += four[k];
            }
        }

        for (; slot < dense.Length; slot++)
        {
            sum[dense[slot]] += Slot.Dot(v, tile.Values.Slot(slot), padded);
        }

        for (int run = 0; run < tile.Layout.Runs.Length; run++)
        {
            Span<double> own = sum[tile.Layout.Runs[run].First..];
            Span<double> positions = tile.RunPositions(run), values = tile.RunValues(run);
            for (int i = 0; i < values.Length; i++)
            {
                own[double.ConvertToIntegerNative<int>(positions[i])] += v[i] * values[i];
            }
        }
    }
}
