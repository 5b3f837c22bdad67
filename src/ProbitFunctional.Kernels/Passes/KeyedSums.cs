using System.Runtime.InteropServices;

namespace ProbitFunctional.Kernels;

/// <summary>A row of sums for each key that occurs. Keys are small whole numbers, of which some rows may have few.</summary>
internal sealed class KeyedSums(int width)
{
    private readonly List<int> keys = [];
    private readonly List<double> sums = [];

    /// <summary>For each key, one more than its row's number, or 0. Sums from another machine are only added to others.</summary>
    [NonSerialized]
    private int[] rows = [];

    /// <summary>The span holds until another key is asked for.</summary>
    public Span<double> Of(int key)
    {
        if (key >= rows.Length)
        {
            Array.Resize(ref rows, Math.Max(key + 1, 2 * rows.Length));
        }

        if (rows[key] == 0)
        {
            keys.Add(key);
            rows[key] = keys.Count;
            CollectionsMarshal.SetCount(sums, keys.Count * width);
            Row(keys.Count - 1).Clear();
        }

        return Row(rows[key] - 1);
    }

    public void Add(KeyedSums more)
    {
        for (int row = 0; row < more.keys.Count; row++)
        {
            Dense.AddScaled(1, more.Row(row), Of(more.keys[row]));
        }
    }

    /// <summary>The rows of the first so many keys, end to end.</summary>
    public double[] InOrder(int count)
    {
        var all = new double[count * width];
        for (int row = 0; row < keys.Count; row++)
        {
            Row(row).CopyTo(all.AsSpan(keys[row] * width));
        }

        return all;
    }

    private Span<double> Row(int row) => CollectionsMarshal.AsSpan(sums).Slice(row * width, width);
}
