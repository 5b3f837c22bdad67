using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// The log-likelihood of rows with one trial each, as the logarithm of a product: one logarithm for many rows. Its
/// error is about 1e-14 a row, or that share of a row's term where this is larger.
/// </summary>
internal static class BinaryRows
{
    /// <summary>At this η the padding, whose responses are 0, has a probability of exactly 1, and no score or weight.</summary>
    private const double CertainFailure = -1000;

    /// <summary>NaN where the tile is of another kind, or a product leaves the range of a double. It writes to η's padding.</summary>
    public static double TrySum<TLink>(Tile tile, Span<double> eta)
        where TLink : struct, ILink =>
        !Suits<TLink>(tile) ? double.NaN
        : Wide.IsSupported ? Loop<TLink, Wide>(tile, eta.Slot(0))
        : Loop<TLink, Native>(tile, eta.Slot(0));

    /// <summary>The same, and it writes the scores and the weights.</summary>
    public static double TryDerivatives<TLink>(Tile tile, Span<double> eta, InformationKind kind, RowTerms terms)
        where TLink : struct, ILink
    {
        Span<double> expected = terms.WeightIf(kind != InformationKind.Observed), observed = terms.WeightIf(kind == InformationKind.Observed);
        return !Suits<TLink>(tile) ? double.NaN
            : Wide.IsSupported ? Loop<TLink, Wide>(tile, eta.Slot(0), terms.Score(), expected, observed)
            : Loop<TLink, Native>(tile, eta.Slot(0), terms.Score(), expected, observed);
    }

    private static bool Suits<TLink>(Tile tile)
        where TLink : struct, ILink => TLink.HasFactors && (tile.Layout.Extras & (RowExtras.Weights | RowExtras.Trials)) == 0;

    [MethodImpl(Compile.Loop)]
    private static double Loop<TLink, T>(Tile tile, Span<double> eta, Span<double> scores, Span<double> expected, Span<double> observed)
        where TLink : struct, ILink
        where T : struct, ILanes<T>
    {
        ref double predictor = ref GetReference(eta), response = ref GetReference(tile.Response), values = ref GetReference(tile.Values);
        ref double score = ref GetReference(scores), mean = ref GetReference(expected), own = ref GetReference(observed);
        T exponents = 0.0, products = 1.0;
        int padded = tile.Padded, nextTile = tile.Values.Length;
        eta[tile.Rows..padded].Fill(CertainFailure);
        for (int i = 0; i < padded; i += T.Count)
        {
            Prefetch.EightSlots<T>(ref values, nextTile, i);
            T sign = T.MultiplyAdd(T.Load(ref response, i), 2.0, -1.0);
            Trial<T> trial = TLink.Trial(T.Load(ref predictor, i) * sign);
            products *= trial.Factor;
            exponents += trial.Exponent;
            T.Store(trial.Score * sign, ref score, i);
            T.Store(trial.Weight, ref mean, i);
            T.Store(trial.Score * trial.CurvatureRatio, ref own, i);
        }

        return Total(exponents, products);
    }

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

        return Total(exponents, products);
    }

    [MethodImpl(Compile.Loop)]
    private static double Total<T>(T exponents, T products)
        where T : struct, ILanes<T>
    {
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
