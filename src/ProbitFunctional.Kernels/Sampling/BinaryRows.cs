using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// The log-likelihood of rows with one trial each, as the logarithm of a product: one logarithm for many rows. It is
/// as accurate as the sum of the rows' own logarithms, to about 1e-16 a row.
/// </summary>
internal static class BinaryRows
{
    private const double LogRootTwoPi = 0.9189385332046728;

    /// <summary>A probability as exp(exponent) × numerator / denominator, of which no part underflows.</summary>
    private interface IFactors<T>
        where T : struct, ILanes<T>
    {
        /// <summary>For η with the sign of the outcome: positive where the row is predicted well.</summary>
        static abstract void At(T margin, out T exponent, out T numerator, out T denominator);
    }

    /// <summary>NaN where the tile is of another kind, or a product leaves the range of a double.</summary>
    public static double TrySum(FamilyKind family, Tile tile, Span<double> eta) =>
        (tile.Layout.Extras & (RowExtras.Weights | RowExtras.Trials)) != 0 ? double.NaN
        : Wide.IsSupported ? TrySum<Wide>(family, tile, eta.Slot(0))
        : TrySum<Native>(family, tile, eta.Slot(0));

    private static double TrySum<T>(FamilyKind family, Tile tile, Span<double> eta)
        where T : struct, ILanes<T> => family switch
        {
            FamilyKind.Probit => Loop<Probit<T>, T>(tile, eta),
            FamilyKind.Logit => Loop<Logit<T>, T>(tile, eta),
            _ => double.NaN,
        };

    [MethodImpl(Compile.Loop)]
    private static double Loop<TLink, T>(Tile tile, Span<double> eta)
        where TLink : struct, IFactors<T>
        where T : struct, ILanes<T>
    {
        ref double predictor = ref GetReference(eta), response = ref GetReference(tile.Response);
        T exponents = 0.0, numerators = 1.0, denominators = 1.0;
        int padded = tile.Padded;
        for (int i = 0; i < padded; i += T.Count)
        {
            T margin = T.Load(ref predictor, i) * T.MultiplyAdd(T.Load(ref response, i), 2.0, -1.0);
            TLink.At(margin, out T exponent, out T numerator, out T denominator);
            exponents += exponent;
            numerators *= numerator;
            denominators *= denominator;
        }

        Span<double> lanes = stackalloc double[2 * T.Count];
        T.Store(exponents, ref lanes[0], 0);
        T.Store(numerators / denominators, ref lanes[0], T.Count);

        // Each row of the padding has η = 0, and so a probability of ½.
        double sum = (padded - tile.Rows) * Math.Log(2);
        for (int lane = 0; lane < T.Count; lane++)
        {
            double product = lanes[T.Count + lane];
            sum += double.IsNormal(product) ? lanes[lane] + Math.Log(product) : double.NaN;
        }

        return sum;
    }

    /// <summary>Φ(−z) = φ(z) / hazard, and Φ(z) = (hazard − φ(z)) / hazard.</summary>
    private readonly struct Probit<T> : IFactors<T>
        where T : struct, ILanes<T>
    {
        [MethodImpl(Compile.Inline)]
        public static void At(T margin, out T exponent, out T numerator, out T denominator)
        {
            T z = T.Abs(margin);
            T t = Approximations<T>.HazardPivot / (z + Approximations<T>.HazardPivot);
            T logDensity = T.MultiplyAdd(z * -0.5, z, -LogRootTwoPi);
            denominator = T.MultiplyAdd(t, Approximations<T>.HazardExcess(T.MultiplyAdd(t, 2.0, -1.0)), z);
            exponent = T.IfLess(margin, 0.0, logDensity, 0.0);
            numerator = T.IfLess(margin, 0.0, 1.0, denominator - Elementary<T>.Exp(logDensity, out _));
        }
    }

    /// <summary>P = exp(min(margin, 0)) / (1 + exp(−|margin|)).</summary>
    private readonly struct Logit<T> : IFactors<T>
        where T : struct, ILanes<T>
    {
        [MethodImpl(Compile.Inline)]
        public static void At(T margin, out T exponent, out T numerator, out T denominator)
        {
            exponent = T.IfLess(margin, 0.0, margin, 0.0);
            numerator = 1.0;
            denominator = Elementary<T>.Exp(-T.Abs(margin), out _) + 1.0;
        }
    }
}
