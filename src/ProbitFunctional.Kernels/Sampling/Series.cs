using System.Numerics;
using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>Sums over, and the order of, a long series of draws.</summary>
internal static class Series
{
    // Two passes of a radix sort, with counts that fit the first-level cache.
    private const int DigitBits = 11;
    private const int Digits = 1 << DigitBits;

    [MethodImpl(Compile.Loop)]
    private static double Sum(ReadOnlySpan<double> values)
    {
        Vector<double> lanes = default;
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            lanes += Vector.LoadUnsafe(in values[i]);
        }

        double sum = Vector.Sum(lanes);
        for (; i < values.Length; i++)
        {
            sum += values[i];
        }

        return sum;
    }

    /// <summary>Σ xᵢ xᵢ₊ₗ for the lag l.</summary>
    public static double LaggedProduct(double[] values, int lag) => Dense.Dot(values.AsSpan(lag), values);

    /// <summary>By linear interpolation between two order statistics: R's type 7.</summary>
    /// <param name="ordered">The lowest of the values. Only those two need to be in their places.</param>
    /// <param name="count">The number of all values.</param>
    /// <param name="probability">From 0 to 1.</param>
    public static double Quantile(ReadOnlySpan<double> ordered, int count, double probability)
    {
        double position = probability * (count - 1), share = position - Math.Floor(position);
        double below = ordered[(int)Math.Floor(position)], above = ordered[(int)Math.Ceiling(position)];
        return below == above ? below : ((1 - share) * below) + (share * above);
    }

    /// <summary>Hoare's selection: puts the value of this rank in its place, with no smaller one after it.</summary>
    [MethodImpl(Compile.Loop)]
    public static double Select(Span<double> values, int rank)
    {
        for (int left = 0, right = values.Length - 1; left < right;)
        {
            double pivot = values[rank];
            int i = left, j = right;
            while (i <= j)
            {
                while (values[i] < pivot)
                {
                    i++;
                }

                while (pivot < values[j])
                {
                    j--;
                }

                if (i <= j)
                {
                    (values[i], values[j]) = (values[j], values[i]);
                    (i, j) = (i + 1, j - 1);
                }
            }

            (left, right) = (j < rank ? i : left, rank < i ? j : right);
        }

        return values[rank];
    }

    /// <summary>Subtracts their mean from the values, and returns it.</summary>
    [MethodImpl(Compile.Loop)]
    public static double Centre(Span<double> values)
    {
        double mean = Sum(values) / values.Length;
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Vector.LoadUnsafe(in values[i]) - Vector.Create(mean)).StoreUnsafe(ref values[i]);
        }

        for (; i < values.Length; i++)
        {
            values[i] -= mean;
        }

        return mean;
    }

    /// <summary>
    /// Writes the finite values in ascending order to <paramref name="sorted"/>, and returns where each came from. A radix
    /// sort places each within 2⁻²² of the range, and comparisons settle the few that this leaves together.
    /// </summary>
    [MethodImpl(Compile.Loop)]
    public static int[] Sort(double[] values, double[] sorted)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (double value in values)
        {
            least = double.MinNative(least, value);
            most = double.MaxNative(most, value);
        }

        // A range that is zero, tiny or not finite leaves all the work to the comparisons.
        double scale = ((Digits * Digits) - 1) / (most - least);
        scale = double.IsFinite(scale) ? scale : 0;
        int[] keys = GC.AllocateUninitializedArray<int>(values.Length);
        Span<int> low = stackalloc int[Digits], high = stackalloc int[Digits];
        for (int i = 0; i < values.Length; i++)
        {
            int key = keys[i] = (int)((values[i] - least) * scale);
            low[key % Digits]++;
            high[key / Digits]++;
        }

        ToStarts(low);
        ToStarts(high);
        int[] byLow = GC.AllocateUninitializedArray<int>(values.Length), order = GC.AllocateUninitializedArray<int>(values.Length);
        for (int i = 0; i < keys.Length; i++)
        {
            byLow[low[keys[i] & (Digits - 1)]++] = i;
        }

        foreach (int i in byLow)
        {
            int place = high[keys[i] >> DigitBits]++;
            order[place] = i;
            sorted[place] = values[i];
        }

        SettleTies(keys, order, sorted);
        return order;
    }

    [MethodImpl(Compile.Loop)]
    private static void ToStarts(Span<int> counts)
    {
        int start = 0;
        foreach (ref int count in counts)
        {
            (count, start) = (start, start + count);
        }
    }

    [MethodImpl(Compile.Loop)]
    private static void SettleTies(int[] keys, int[] order, double[] sorted)
    {
        for (int i = 1; i < order.Length; i++)
        {
            if (sorted[i] < sorted[i - 1])
            {
                int key = keys[order[i]], first = i;
                while (first > 0 && keys[order[first - 1]] == key)
                {
                    first--;
                }

                while (i + 1 < order.Length && keys[order[i + 1]] == key)
                {
                    i++;
                }

                Array.Sort(sorted, order, first, i + 1 - first);
            }
        }
    }
}
