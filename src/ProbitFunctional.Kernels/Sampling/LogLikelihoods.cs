using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>The log-likelihood alone, less the design's <see cref="Totals.Constant"/>, as samplers need it.</summary>
internal static class LogLikelihoods
{
    /// <summary>The points whose linear predictors are found together, so that each value of the tile is loaded once for all.</summary>
    public const int Group = 4;

    /// <summary>
    /// At each of many points, in one pass: every point is evaluated while the tile is in cache. A point's value does
    /// not depend on the others, to the last bit.
    /// </summary>
    public static double[] At(Design design, double[][] points) => design.Sum(new BatchPass(points));

    /// <summary>Xb for each of up to <see cref="Group"/> vectors b, in a slot each. Columns where they all end in zeros cost nothing.</summary>
    public static void CombineMany(Tile tile, Span<double[]> vectors, Span<double> results)
    {
        if (vectors.Length < Group || tile.Layout.Runs.Length > 0)
        {
            for (int k = 0; k < vectors.Length; k++)
            {
                Products.Combine(tile, vectors[k], results.From(k));
            }

            return;
        }

        int columns = 1;
        foreach (double[] vector in vectors)
        {
            columns = Math.Max(columns, vector.AsSpan().LastIndexOfAnyExcept(0.0) + 1);
        }

        results.Slot(0).Clear();
        AddGroup(tile, vectors, columns, results);
    }

    private static void AddGroup(Tile tile, Span<double[]> points, int columns, Span<double> etas)
    {
        if (Wide.IsSupported)
        {
            AddGroup<Wide>(tile, points, columns, etas);
        }
        else
        {
            AddGroup<Native>(tile, points, columns, etas);
        }
    }

    [MethodImpl(Compile.Loop)]
    private static void Add(FamilyKernel family, Tile tile, double[][] points, double[] sums)
    {
        int blocks = family.Blocks, extras = blocks * tile.Layout.Columns;
        Span<double> etas = Scratch.Slots(Group + Likelihood.Slots(family)), space = etas.From(Group + blocks);
        int grouped = tile.Layout.Runs.Length == 0 && blocks == 1 && extras > 0 ? points.Length / Group * Group : 0;
        for (int k = 0; k < points.Length; k++)
        {
            Span<double> eta = etas.From(k % Group);
            if (k >= grouped)
            {
                Products.Predict(tile, blocks, points[k], eta);
            }
            else if (k % Group == 0)
            {
                Products.Offset(tile, etas);
                AddGroup(tile, points.AsSpan(k, Group), tile.Layout.Columns, etas);
            }

            sums[k] += family.SumLogLikelihood(tile, eta, points[k].AsSpan(extras), space);
        }
    }

    /// <summary>Each point starts from the first slot, and adds the first so many columns in the order that <c>Products.Predict</c> does, with eight sums in registers.</summary>
    [MethodImpl(Compile.Loop)]
    private static void AddGroup<T>(Tile tile, Span<double[]> points, int columns, Span<double> etas)
        where T : struct, ILanes<T>
    {
        int padded = tile.Padded;
        ref double a = ref points[0].AsSpan(0, columns)[0], b = ref points[1].AsSpan(0, columns)[0];
        ref double c = ref points[2].AsSpan(0, columns)[0], d = ref points[3].AsSpan(0, columns)[0];
        ref double eta = ref GetReference(etas);
        for (int i = 0; i < padded; i += 2 * T.Count)
        {
            T a0 = T.Load(ref eta, i), a1 = T.Load(ref eta, i + T.Count), b0 = a0, b1 = a1, c0 = a0, c1 = a1, d0 = a0, d1 = a1;
            ref double x = ref tile.Values[i];
            for (nint j = 0; j < columns; j++)
            {
                T x0 = T.Load(ref x, 0), x1 = T.Load(ref x, T.Count);
                Accumulate(Unsafe.Add(ref a, j), x0, x1, ref a0, ref a1);
                Accumulate(Unsafe.Add(ref b, j), x0, x1, ref b0, ref b1);
                Accumulate(Unsafe.Add(ref c, j), x0, x1, ref c0, ref c1);
                Accumulate(Unsafe.Add(ref d, j), x0, x1, ref d0, ref d1);
                x = ref Unsafe.Add(ref x, Tile.Capacity);
            }

            Store(a0, a1, ref eta, i);
            Store(b0, b1, ref eta, Tile.Capacity + i);
            Store(c0, c1, ref eta, (2 * Tile.Capacity) + i);
            Store(d0, d1, ref eta, (3 * Tile.Capacity) + i);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void Accumulate<T>(double coefficient, T x0, T x1, ref T sum0, ref T sum1)
        where T : struct, ILanes<T>
    {
        T factor = coefficient;
        sum0 = T.MultiplyAdd(factor, x0, sum0);
        sum1 = T.MultiplyAdd(factor, x1, sum1);
    }

    [MethodImpl(Compile.Inline)]
    private static void Store<T>(T first, T second, ref double start, int index)
        where T : struct, ILanes<T>
    {
        T.Store(first, ref start, index);
        T.Store(second, ref start, index + T.Count);
    }

    private sealed record BatchPass(double[][] Points) : ArrayPass
    {
        public override void Add(Design design, Tile tile, double[] sum) => LogLikelihoods.Add(design.Family, tile, Points, sum);

        protected override int Length(Design design) => Points.Length;
    }
}
