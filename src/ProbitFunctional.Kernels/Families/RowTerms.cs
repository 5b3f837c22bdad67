using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// A tile's <see cref="Terms{T}"/>, frequency weights included, in slots of scratch space. Each span is a whole slot,
/// and is zero from the tile's last row to the end of its padding.
/// </summary>
internal readonly ref struct RowTerms
{
    /// <summary>The slots of scratch space that the terms take.</summary>
    public const int Slots = 5;

    private readonly Span<double> space;

    /// <param name="family">The family.</param>
    /// <param name="tile">The rows.</param>
    /// <param name="eta">Their linear predictor, offset included: a whole slot.</param>
    /// <param name="space">At least <see cref="Slots"/> slots.</param>
    public RowTerms(FamilyKind family, Tile tile, Span<double> eta, Span<double> space)
    {
        this.space = space[..(Slots * Tile.Capacity)];
        Dispatch<AllTerms>(family, tile, eta, space);
        for (int term = 0; term < Slots - 1; term++)
        {
            Weigh(tile, space.Slot(term));
        }
    }

    private interface IChoice
    {
        static abstract bool All { get; }
    }

    public Span<double> LogLikelihood => space.Slot(0);

    public Span<double> Slope => space.Slot(1);

    public Span<double> Expected => space.Slot(2);

    public Span<double> Observed => space.Slot(3);

    /// <summary>Not weighted, and not cleared after the last row.</summary>
    public Span<double> Tilt => space.Slot(4);

    /// <summary>The tile's log-likelihood alone, less the design's constant. It needs one slot of space, which may be η's.</summary>
    public static double SumLogLikelihood(FamilyKind family, Tile tile, Span<double> eta, Span<double> space)
    {
        Dispatch<FirstTerm>(family, tile, eta, space.Slot(0));
        Weigh(tile, space);
        return Slot.Sum(space, tile.Padded);
    }

    [MethodImpl(Compile.Inline)]
    private static void Weigh(Tile tile, Span<double> term)
    {
        if (tile.Layout.WeightSlot >= 0)
        {
            Slot.Multiply(term, tile.Values.Slot(tile.Layout.WeightSlot), term, tile.Padded);
        }

        term[tile.Rows..tile.Padded].Clear();
    }

    private static void Dispatch<TChoice>(FamilyKind family, Tile tile, Span<double> eta, Span<double> space)
        where TChoice : struct, IChoice
    {
        if (Wide.IsSupported)
        {
            Dispatch<TChoice, Wide>(family, tile, eta.Slot(0), space);
        }
        else
        {
            Dispatch<TChoice, Native>(family, tile, eta.Slot(0), space);
        }
    }

    private static void Dispatch<TChoice, T>(FamilyKind family, Tile tile, Span<double> eta, Span<double> space)
        where TChoice : struct, IChoice
        where T : struct, ILanes<T>
    {
        switch (family)
        {
            case FamilyKind.Probit:
                Loop<TChoice, Binomial<ProbitLink<T>, T>, T>(tile, eta, space);
                break;
            case FamilyKind.Logit:
                Loop<TChoice, Binomial<LogitLink<T>, T>, T>(tile, eta, space);
                break;
            case FamilyKind.CLogLog:
                Loop<TChoice, Binomial<CLogLogLink<T>, T>, T>(tile, eta, space);
                break;
            default:
                Loop<TChoice, Poisson<T>, T>(tile, eta, space);
                break;
        }
    }

    [MethodImpl(Compile.Loop)]
    private static void Loop<TChoice, TFamily, T>(Tile tile, Span<double> eta, Span<double> space)
        where TChoice : struct, IChoice
        where TFamily : struct, IFamily<T>
        where T : struct, ILanes<T>
    {
        ref double predictor = ref GetReference(eta);
        ref double response = ref GetReference(tile.Values.Slot(tile.Layout.ResponseSlot));
        ref double companion = ref GetReference(tile.Values.Slot(tile.Layout.CompanionSlot));
        ref double output = ref GetReference(space);
        int padded = tile.Padded;
        for (int i = 0; i < padded; i += T.Count)
        {
            Terms<T> terms = TFamily.At(T.Load(ref predictor, i), T.Load(ref response, i), T.Load(ref companion, i));
            T.Store(terms.LogLikelihood, ref output, i);
            if (TChoice.All)
            {
                T.Store(terms.Slope, ref output, Tile.Capacity + i);
                T.Store(terms.Expected, ref output, (2 * Tile.Capacity) + i);
                T.Store(terms.Observed, ref output, (3 * Tile.Capacity) + i);
                T.Store(terms.Tilt, ref output, (4 * Tile.Capacity) + i);
            }
        }
    }

    private readonly struct AllTerms : IChoice
    {
        public static bool All => true;
    }

    private readonly struct FirstTerm : IChoice
    {
        public static bool All => false;
    }
}
