using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// The log-likelihood of rows with one trial each, as the logarithm of a product: one logarithm for many rows. Its
/// error is about 1e-14 a row, or that share of a row's term where this is larger.
/// </summary>
internal static class BinaryRows
{
    /// <summary>At this η the padding, whose responses are 0, has a probability of exactly 1.</summary>
    private const double CertainFailure = -100;

    /// <summary>A probability as exp(exponent) × factor. A factor of zero leaves the tile to the general way.</summary>
    private interface IFactors<T>
        where T : struct, ILanes<T>
    {
        /// <summary>For η with the sign of the outcome: positive where the row is predicted well.</summary>
        static abstract T At(T margin, out T exponent);
    }

    /// <summary>NaN where the tile is of another kind, or a product leaves the range of a double. It writes to η's padding.</summary>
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
        T exponents = 0.0, products = 1.0;
        int padded = tile.Padded;
        eta[tile.Rows..padded].Fill(CertainFailure);
        for (int i = 0; i < padded; i += T.Count)
        {
            T margin = T.Load(ref predictor, i) * T.MultiplyAdd(T.Load(ref response, i), 2.0, -1.0);
            products *= TLink.At(margin, out T exponent);
            exponents += exponent;
        }

        Span<double> lanes = stackalloc double[2 * T.Count];
        T.Store(exponents, ref lanes[0], 0);
        T.Store(products, ref lanes[0], T.Count);

        double sum = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            double product = lanes[T.Count + lane];
            sum += double.IsNormal(product) ? lanes[lane] + Math.Log(product) : double.NaN;
        }

        return sum;
    }

    private readonly struct Probit<T> : IFactors<T>
        where T : struct, ILanes<T>
    {
        [MethodImpl(Compile.Inline)]
        public static T At(T margin, out T exponent)
        {
            T z = T.Abs(margin);
            T tail = T.IfLess(NormalTail<T>.End, z, 0.0, NormalTail<T>.At(z));
            exponent = 0.0;
            return T.IfLess(margin, 0.0, tail, 1.0 - tail);
        }
    }

    /// <summary>P = exp(min(margin, 0)) / (1 + exp(−|margin|)).</summary>
    private readonly struct Logit<T> : IFactors<T>
        where T : struct, ILanes<T>
    {
        [MethodImpl(Compile.Inline)]
        public static T At(T margin, out T exponent)
        {
            exponent = T.IfLess(margin, 0.0, margin, 0.0);
            return 1.0 / (Elementary<T>.Exp(-T.Abs(margin), out _) + 1.0);
        }
    }
}
