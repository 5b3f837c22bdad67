namespace ProbitFunctional.Kernels;

/// <summary>
/// Large sums that a pass has merged, for the next pass to use again. New ones would each count towards a full
/// collection. They are held weakly, so they take no memory from anyone.
/// </summary>
internal static class SpareSums
{
    // Shorter arrays stay off the large object heap, and are cheap.
    private const int Large = 10_000;

    private static readonly Stack<WeakReference<double[]>> Spare = new();

    /// <summary>Zeros.</summary>
    public static double[] Take(int length)
    {
        double[]? sum = length < Large ? null : TryPop(length);
        sum.AsSpan().Clear();
        return sum ?? new double[length];
    }

    /// <summary>The caller must not use the array again.</summary>
    public static void Give(double[] sum)
    {
        if (sum.Length >= Large)
        {
            lock (Spare)
            {
                Spare.Push(new(sum));
            }
        }
    }

    private static double[]? TryPop(int length)
    {
        lock (Spare)
        {
            while (Spare.TryPop(out WeakReference<double[]>? spare))
            {
                if (spare.TryGetTarget(out double[]? sum) && sum.Length == length)
                {
                    return sum;
                }
            }

            return null;
        }
    }
}
