using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>What rows with one predictor η add to a fit.</summary>
internal struct Terms<T>
{
    /// <summary>The log-likelihood, less a constant of the data.</summary>
    public T LogLikelihood;

    /// <summary>Its derivative by η.</summary>
    public T Score;

    /// <summary>The mean of <see cref="Observed"/> over the responses.</summary>
    public T Expected;

    /// <summary>Minus its second derivative.</summary>
    public T Observed;

    /// <summary>The derivative of log <see cref="Expected"/>.</summary>
    public T LogWeightDerivative;
}

/// <summary>A family's formulas for a vector of rows. A loop pays only for the terms that it reads.</summary>
internal interface IRowFormula
{
    /// <param name="eta">The linear predictor.</param>
    /// <param name="response">The response.</param>
    /// <param name="precomputed">What the family's <see cref="FamilyKernel.Prepare"/> wrote.</param>
    /// <param name="setting">A constant of the family, such as a power.</param>
    static abstract Terms<T> At<T>(T eta, T response, T precomputed, double setting)
        where T : struct, ILanes<T>;
}

/// <summary>The one vector loop of the families with one predictor.</summary>
internal static class VectorTerms<TFormula>
    where TFormula : struct, IRowFormula
{
    public static void Write(Tile tile, Span<double> eta, InformationKind kind, RowTerms terms, double setting = 0)
    {
        Span<double> expected = terms.WeightIf(kind != InformationKind.Observed), observed = terms.WeightIf(kind == InformationKind.Observed);
        if (Wide.IsSupported)
        {
            Loop<Wide>(tile, eta.Slot(0), terms, expected, observed, setting);
        }
        else
        {
            Loop<Native>(tile, eta.Slot(0), terms, expected, observed, setting);
        }
    }

    /// <summary>The log-likelihood alone, with frequencies. It overwrites η.</summary>
    public static double Sum(Tile tile, Span<double> eta, double setting = 0)
    {
        if (Wide.IsSupported)
        {
            Values<Wide>(tile, eta.Slot(0), setting);
        }
        else
        {
            Values<Native>(tile, eta.Slot(0), setting);
        }

        RowTerms.Weigh(tile, eta);
        return Slot.Sum(eta, tile.Padded);
    }

    [MethodImpl(Compile.Loop)]
    private static void Loop<T>(Tile tile, Span<double> eta, RowTerms terms, Span<double> expected, Span<double> observed, double setting)
        where T : struct, ILanes<T>
    {
        ref double predictor = ref GetReference(eta), response = ref GetReference(tile.Response), precomputed = ref GetReference(tile.Precomputed);
        ref double value = ref GetReference(terms.LogLikelihood), score = ref GetReference(terms.Score());
        ref double mean = ref GetReference(expected), own = ref GetReference(observed), derivative = ref GetReference(terms.LogWeightDerivative);
        ref double values = ref GetReference(tile.Values);
        int padded = tile.Padded, nextTile = tile.Values.Length;
        for (int i = 0; i < padded; i += T.Count)
        {
            Prefetch.EightSlots<T>(ref values, nextTile, i);
            Terms<T> row = TFormula.At(T.Load(ref predictor, i), T.Load(ref response, i), T.Load(ref precomputed, i), setting);
            T.Store(row.LogLikelihood, ref value, i);
            T.Store(row.Score, ref score, i);
            T.Store(row.Expected, ref mean, i);
            T.Store(row.Observed, ref own, i);
            T.Store(row.LogWeightDerivative, ref derivative, i);
        }
    }

    [MethodImpl(Compile.Loop)]
    private static void Values<T>(Tile tile, Span<double> eta, double setting)
        where T : struct, ILanes<T>
    {
        ref double predictor = ref GetReference(eta), response = ref GetReference(tile.Response), precomputed = ref GetReference(tile.Precomputed);
        int padded = tile.Padded;
        for (int i = 0; i < padded; i += T.Count)
        {
            T.Store(TFormula.At(T.Load(ref predictor, i), T.Load(ref response, i), T.Load(ref precomputed, i), setting).LogLikelihood, ref predictor, i);
        }
    }
}
