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

    /// <summary>NaN where the tile is of another kind, or a product leaves the range of a double. It writes to η's padding.</summary>
    public static double TrySum<TLink>(Tile tile, Span<double> eta)
        where TLink : struct, ILink =>
        !TLink.HasFactors || (tile.Layout.Extras & (RowExtras.Weights | RowExtras.Trials)) != 0 ? double.NaN
        : Wide.IsSupported ? Loop<TLink, Wide>(tile, eta.Slot(0))
        : Loop<TLink, Native>(tile, eta.Slot(0));

    [MethodImpl(Compile.Loop)]
    private static double Loop<TLink, T>(Tile tile, Span<double> eta)
        where TLink : struct, ILink
        where T : struct, ILanes<T>
    {
        ref double predictor = ref GetReference(eta), response = ref GetReference(tile.Response);
        T exponents = 0.0, products = 1.0;
        int padded = tile.Padded;
        eta[tile.Rows..padded].Fill(CertainFailure);
        for (int i = 0; i < padded; i += T.Count)
        {
            T margin = T.Load(ref predictor, i) * T.MultiplyAdd(T.Load(ref response, i), 2.0, -1.0);
            products *= TLink.Factor(margin, out T exponent);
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
}
